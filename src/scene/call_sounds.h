#pragma once

#include <list>
#include <map>
#include <mutex>
#include <vector>

#include "inputs/sound_file.h"

namespace earshot::scene {

/// The frames of a file that a call names.
struct SoundPart {
  int file = 0;  ///< its index in CallSounds
  Frame begin = 0;
  Frame end = 0;
  bool is_whole = false;  ///< whether the call gave no `part`; such a file need not be able to seek

  [[nodiscard]] Frame frames() const { return end - begin; }
  // NOLINTNEXTLINE(modernize-use-nullptr): it takes the 0 of a defaulted comparison for a pointer
  friend auto operator<=>(const SoundPart&, const SoundPart&) = default;
};

/// The sound files of a take. Their parts are read when they are played, and only those that were
/// last used are kept, so memory does not grow with a stream. Thread-safe once it is filled.
class CallSounds {
 public:
  struct Format {
    int rate = 0;
    sound::ChannelSet channels{};

    friend bool operator==(const Format&, const Format&) = default;
  };

  /// Adds a file of which `first` has been read for `part`. Returns the part, with the new index.
  SoundPart add(inputs::SoundFile file, SoundPart part, const inputs::Sound& first);

  [[nodiscard]] const Format& format(int file) const { return files_[file].format; }

  /// Throws InputError if the file cannot be read.
  [[nodiscard]] inputs::Sound load(const SoundPart& part) const;

 private:
  struct File {
    inputs::SoundFile file;
    Format format;
  };

  struct Kept {
    SoundPart part;
    inputs::Sound sound;

    /// What it counts for against the limit, in samples.
    [[nodiscard]] std::size_t cost() const;
  };

  void keep(const SoundPart& part, const inputs::Sound& sound) const;

  std::vector<File> files_;
  mutable std::mutex keeping_;
  mutable std::list<Kept> kept_;  ///< the most recently used first
  mutable std::map<SoundPart, std::list<Kept>::iterator> kept_by_part_;
  mutable std::size_t kept_cost_ = 0;
};

}  // namespace earshot::scene
