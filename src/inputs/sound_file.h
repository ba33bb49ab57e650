#pragma once

#include <array>
#include <memory>
#include <optional>
#include <string>

#include "audiofile/labels.h"
#include "audiofile/reader.h"
#include "errors/cancellation.h"
#include "inputs/input.h"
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
  Input input;
  std::optional<int> channel{};  ///< this one alone, from 0
  bool mono = false;             ///< the mean of them all
  std::optional<audiofile::Ambisonics> channels{};
  std::optional<std::array<Frame, 2>> part{};
  bool may_be_empty = false;
  std::optional<std::array<Frame, 2>> loop{};

  friend bool operator<(const SoundFile& a, const SoundFile& b) {
    if (a.input.is_in_memory() != b.input.is_in_memory()) return b.input.is_in_memory();
    return std::tie(a.input.name().native(), a.channel, a.mono, a.channels, a.part, a.may_be_empty,
                    a.loop) < std::tie(b.input.name().native(), b.channel, b.mono, b.channels,
                                       b.part, b.may_be_empty, b.loop);
  }
};

struct LoadedSound {
  Sound sound;
  std::optional<std::string> warning{};
  audiofile::Labels labels{};
  int file_channels = 0;
};

/// A reader at the first frame of a sound file. Throws InputError.
audiofile::Reader open_sound(const Input& file);

/// Reads the whole file once, so that any fault is found now. A long one is then not kept in
/// memory. Channels come in the order of their roles, and a sound field as AmbiX. Throws
/// InputError or Cancelled.
LoadedSound decode(const SoundFile& file, const Cancellation& cancellation = kNeverCancelled);

}  // namespace earshot::inputs
