#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>

#include "audiofile/labels.h"
#include "sound/samples.h"

namespace earshot::scene {

using Sound = std::shared_ptr<const sound::Samples>;

/// A sound file, and which of its channels are wanted.
struct SoundFile {
  std::filesystem::path path;
  std::optional<int> channel;  ///< this one alone, from 0
  bool mono = false;           ///< the mean of them all
  int ambix_channels = 0;      ///< of an ambisonic output, to which a sound field is converted

  friend bool operator<(const SoundFile& a, const SoundFile& b) {
    return std::tie(a.path, a.channel, a.mono, a.ambix_channels) <
           std::tie(b.path, b.channel, b.mono, b.ambix_channels);
  }
};

struct LoadedSound {
  Sound sound;
  std::optional<std::string> warning;
  audiofile::Labels labels;
  int file_channels = 0;
  bool is_field = false;  ///< whether `sound` is the file's sound field, as AmbiX
};

/// Reads the whole file once, so that any fault is found now. A long one is then not kept in
/// memory. Channels come in the order of their roles. Throws InputError.
LoadedSound decode(const SoundFile& file);

}  // namespace earshot::scene
