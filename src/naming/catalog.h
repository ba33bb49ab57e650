#pragma once

#include <functional>
#include <map>
#include <mutex>

#include "naming/game_files.h"
#include "naming/sketch.h"

namespace earshot::naming {

/// A game's sound files, each with its sketch, so that they can be searched without being kept in
/// memory. A file is known by its index.
class Catalog {
 public:
  struct Entry {
    GameFile file;
    Sketch sketch{};
    int rate = 0;
    double seconds = 0;
    std::string stem{};  ///< of the file's name, in lower case
  };

  /// A place at which a file resembles a probe.
  struct Place {
    int file = 0;
    double seconds = 0;   ///< from the file's start to the probe's
    double distance = 0;  ///< as from Probe::distance
  };

  /// Decodes each file once. One that cannot be decoded is left out, with a line in `warnings`.
  /// `progress` is given the share that is done, by one thread at a time.
  Catalog(const std::vector<GameFile>& files, int threads, std::vector<std::string>& warnings,
          const std::function<void(double)>& progress);

  [[nodiscard]] const std::vector<Entry>& entries() const { return entries_; }

  /// The most that decoders differ in the length of a file, and in where its sound begins. An MP3
  /// decoder may keep its own delay, the encoder's delay and padding, and a frame of metadata.
  static constexpr Frame kSlackFrames = 4096;
  [[nodiscard]] double slack_seconds(int file) const {
    return static_cast<double>(kSlackFrames) / entries_[file].rate;
  }

  /// The files that are about `seconds` long and most resemble the probe, the closest first.
  [[nodiscard]] std::vector<Place> find_whole(const Probe& probe, double seconds) const;
  /// The places in any file that most resemble the probe, the closest first.
  [[nodiscard]] std::vector<Place> find_piece(const Probe& probe) const;

  /// A file's samples, which are decoded again unless they were asked for lately.
  /// Thread-safe.
  inputs::Sound sound(int file) const;

 private:
  std::vector<Entry> entries_;
  mutable std::mutex mutex_;  ///< guards `decoded_`
  mutable std::map<int, inputs::Sound> decoded_;
};

}  // namespace earshot::naming
