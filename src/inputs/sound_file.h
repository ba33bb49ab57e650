#pragma once

#include <array>
#include <memory>
#include <optional>
#include <string>
#include <tuple>

#include "audiofile/labels.h"
#include "audiofile/reader.h"
#include "errors/cancellation.h"
#include "inputs/input.h"
#include "sound/samples.h"
#include "text/words.h"

/// Decodes a sound file that a scene names into the samples that a source plays.
namespace earshot::inputs {

using Sound = std::shared_ptr<const sound::Samples>;

inline constexpr int kMaxSoundHours = 48;

/// The values of a sound's key `channels`, which overrides what the file says its channels are.
inline constexpr auto kChannelKinds = std::to_array<text::Named<audiofile::Ambisonics>>({
    {"ambix", audiofile::Ambisonics::ambix},
    {"fuma", audiofile::Ambisonics::fuma},
    {"speakers", audiofile::Ambisonics::none},
});

/// A sound file, and which of its channels and frames are wanted.
struct SoundFile {
  Input input;
  std::optional<int> channel{};                     ///< if set, only this channel, counted from 0
  bool mono = false;                                ///< whether to take the mean of all channels
  std::optional<audiofile::Ambisonics> channels{};  ///< see kChannelKinds
  std::optional<std::array<Frame, 2>> part{};       ///< if set, only the frames [begin, end)
  bool may_be_empty = false;
  std::optional<std::array<Frame, 2>> loop{};  ///< becomes Samples::loop

  /// An order for maps. Inputs are compared by name. The name of an input in memory is unique only
  /// within its own scene.
  friend bool operator<(const SoundFile& a, const SoundFile& b) {
    if (a.input.is_in_memory() != b.input.is_in_memory()) return b.input.is_in_memory();
    return std::tie(a.input.name().native(), a.channel, a.mono, a.channels, a.part, a.may_be_empty,
                    a.loop) < std::tie(b.input.name().native(), b.channel, b.mono, b.channels,
                                       b.part, b.may_be_empty, b.loop);
  }
};

/// A decoded sound, with what its file says about it.
struct LoadedSound {
  Sound sound;
  std::optional<std::string> warning{};  ///< if the file is truncated or damaged
  audiofile::Labels labels{};
  int file_channels = 0;  ///< before any were picked or mixed
};

/// A reader at the first frame of a sound file. Throws InputError.
audiofile::Reader open_sound(const Input& file);

/// Reads the whole file once, so that any error is found before rendering. A long sound is not kept
/// in memory, but read again a page at a time as it plays. Speaker channels come in the order of a
/// WAV channel mask, and an ambisonic sound field comes as AmbiX. Throws InputError or Cancelled,
/// or OutputError if a temporary file fails.
LoadedSound decode(const SoundFile& file, const Cancellation& cancellation = kNeverCancelled);

}  // namespace earshot::inputs
