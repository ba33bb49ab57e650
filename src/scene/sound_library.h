#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <variant>

#include "scene/signals.h"

namespace earshot::scene {

using Sound = std::shared_ptr<const mixer::Samples>;

/// A sound file, and which of its channels are wanted.
struct SoundFile {
  std::filesystem::path path;
  std::optional<int> channel;  ///< this one alone, from 0
  bool mono = false;           ///< the mean of them all

  friend bool operator<(const SoundFile& a, const SoundFile& b) {
    return std::tie(a.path, a.channel, a.mono) < std::tie(b.path, b.channel, b.mono);
  }
};

struct LoadedSound {
  Sound sound;
  std::optional<std::string> warning;
};

/// Decodes or generates each sound once, however many sources and scenes use it. Thread-safe.
class SoundLibrary {
 public:
  /// Throws InputError.
  LoadedSound load(const SoundFile& file);
  Sound load(const Signal& signal);

 private:
  std::mutex mutex_;
  std::map<SoundFile, LoadedSound> files_;
  std::map<Signal, Sound> signals_;
};

}  // namespace earshot::scene
