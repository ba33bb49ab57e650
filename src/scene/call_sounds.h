#pragma once

#include <list>
#include <map>
#include <mutex>
#include <vector>

#include "inputs/sound_file.h"
#include "scene/sound_queue.h"

namespace earshot::scene {

/// The frames [begin, end) of a sound file, as a recorded OpenAL call names them with its JSON keys
/// `file` and `part`.
struct SoundPart {
  int file = 0;  ///< the file's index in CallSounds
  Frame begin = 0;
  Frame end = 0;
  bool is_whole = false;  ///< whether the call gave no `part`; such a file need not be able to seek

  [[nodiscard]] Frame frames() const { return end - begin; }
  // NOLINTNEXTLINE(modernize-use-nullptr): it takes the 0 of a defaulted comparison for a pointer
  friend auto operator<=>(const SoundPart&, const SoundPart&) = default;
};

/// Tells which of the scene's sounds each stretch of one file belongs to.
class FileSounds {
 public:
  /// Gives the frames [begin, end) to a sound. If some of them have one already, this changes
  /// nothing and returns that sound, and otherwise kNoSound.
  int name(Frame begin, Frame end, int sound);

  /// The sound that has the part's middle frame, so that one buffer is always of one sound.
  [[nodiscard]] int sound_of(const SoundPart& part) const;

  int unnamed = kNoSound;  ///< the sound of all frames that have no other

 private:
  struct Stretch {
    Frame begin;
    int sound;
  };

  std::map<Frame, Stretch> stretches_;  ///< by their ends
};

/// The sound files of a take, which is a recording of an OpenAL program's calls. A stretch of a
/// file is decoded when it is played, and only the most recently used are kept, so memory does not
/// grow with the length of a stream. Thread-safe once all files are added.
class CallSounds {
 public:
  struct Format {
    int rate = 0;
    sound::ChannelSet channels{};

    friend bool operator==(const Format&, const Format&) = default;
  };

  /// Adds a file at its first use. `first` holds the decoded frames of `part`. Returns `part` with
  /// the file's index filled in.
  SoundPart add(inputs::SoundFile file, SoundPart part, const inputs::Sound& first);

  void set_sounds(int file, FileSounds sounds) { files_[file].sounds = std::move(sounds); }

  /// The index in Scene::sounds of the sound that a call's part belongs to.
  [[nodiscard]] int sound_of(const SoundPart& part) const {
    return files_[part.file].sounds.sound_of(part);
  }
  [[nodiscard]] const inputs::SoundFile& file(int file) const { return files_[file].file; }
  [[nodiscard]] const Format& format(int file) const { return files_[file].format; }

  /// Throws InputError if the file cannot be read.
  [[nodiscard]] inputs::Sound load(const SoundPart& part) const;

 private:
  struct File {
    inputs::SoundFile file;
    Format format;
    FileSounds sounds{};
  };

  /// An entry in the cache of decoded sounds.
  struct Kept {
    SoundPart part;
    inputs::Sound sound;

    /// The entry's weight against the cache's limit, in samples.
    [[nodiscard]] std::size_t cost() const;
  };

  void keep(const SoundPart& part, const inputs::Sound& sound) const;

  std::vector<File> files_;
  mutable std::mutex mutex_;      ///< guards the members below
  mutable std::list<Kept> kept_;  ///< the most recently used first
  mutable std::map<SoundPart, std::list<Kept>::iterator> kept_by_part_;
  mutable std::size_t kept_cost_ = 0;
};

}  // namespace earshot::scene
