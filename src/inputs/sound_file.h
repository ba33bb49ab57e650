#pragma once

#include <array>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>

#include "audiofile/labels.h"
#include "sound/samples.h"
#include "text/words.h"

namespace earshot::inputs {

using Sound = std::shared_ptr<const sound::Samples>;

inline constexpr int kMaxSoundHours = 48;

/// What a file's channels are taken for, whatever it says of itself. `none` is speakers.
inline constexpr auto kChannelKinds = std::to_array<text::Named<audiofile::Ambisonics>>({
    {"ambix", audiofile::Ambisonics::ambix},
    {"fuma", audiofile::Ambisonics::fuma},
    {"speakers", audiofile::Ambisonics::none},
});

/// A sound file, and which of its channels and frames are wanted.
struct SoundFile {
  std::filesystem::path path;
  std::optional<int> channel{};  ///< this one alone, from 0
  bool mono = false;             ///< the mean of them all
  std::optional<audiofile::Ambisonics> channels{};
  std::optional<std::array<Frame, 2>> part{};
  bool may_be_empty = false;
  std::optional<std::array<Frame, 2>> loop{};

  friend bool operator<(const SoundFile& a, const SoundFile& b) {
    return std::tie(a.path.native(), a.channel, a.mono, a.channels, a.part, a.loop) <
           std::tie(b.path.native(), b.channel, b.mono, b.channels, b.part, b.loop);
  }
};

struct LoadedSound {
  Sound sound;
  std::optional<std::string> warning;
  audiofile::Labels labels;
  int file_channels = 0;
};

/// Reads the whole file once, so that any fault is found now. A long one is then not kept in
/// memory. Channels come in the order of their roles, and a sound field as AmbiX. Throws
/// InputError.
LoadedSound decode(const SoundFile& file);

}  // namespace earshot::inputs
