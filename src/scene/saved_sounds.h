#pragma once

#include <filesystem>
#include <string>

#include "audiofile/format.h"
#include "sound/samples.h"

/// The sound files that are saved with a take, which is a recording of an OpenAL program's calls.
/// They lie in the folder NAME.sounds. A static buffer is saved as sound-HASH.wav, and the buffers
/// of a stream are joined in stream-NUMBER.wav. A named stream of an earlier recording is
/// kept as kept-NUMBER.wav; see saving/kept_sounds.h.
namespace earshot::scene {

/// Whether the path is that of a saved sound of any kind, by its name and its folder's.
bool is_saved_sound(const std::filesystem::path& file);
bool is_saved_stream(const std::filesystem::path& file);
bool is_kept_stream(const std::filesystem::path& file);

/// How a sound is saved, and what tells it from other sounds.
struct SavedForm {
  /// `sound` must have its samples in memory.
  explicit SavedForm(const sound::Samples& sound);

  audiofile::Encoding encoding;  ///< 16 bits if those lose nothing, and otherwise floats
  std::string format;            ///< the rate, channels and encoding, as text
  std::string hash;              ///< of the format and the samples, in hexadecimal

  /// The name of the sound's file, if it is a static buffer.
  [[nodiscard]] std::string file_name() const;
};

/// Whether the file is a saved static buffer, and `sound`, which was read from it, is not the sound
/// whose hash is in its name.
bool differs_from_its_name(const std::filesystem::path& file, const sound::Samples& sound);

}  // namespace earshot::scene
