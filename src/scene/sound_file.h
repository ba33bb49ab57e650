#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>

#include "sound/samples.h"

namespace earshot::scene {

using Sound = std::shared_ptr<const sound::Samples>;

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

/// Reads the whole file once, so that any fault is found now. A long one is then not kept in
/// memory. Channels come in the order of their roles. Throws InputError.
LoadedSound decode(const SoundFile& file);

}  // namespace earshot::scene
