#pragma once

#include <array>
#include <filesystem>
#include <optional>

#include "sound/channels.h"
#include "text/words.h"

namespace earshot::audiofile {

/// How an output file stores a sample: as a float, or as a signed integer of so many bits.
enum class Encoding { f32, s16, s24, s32 };

inline constexpr auto kEncodings = std::to_array<text::Named<Encoding>>({
    {"f32", Encoding::f32},
    {"s16", Encoding::s16},
    {"s24", Encoding::s24},
    {"s32", Encoding::s32},
});

int bits_of(Encoding encoding);

bool flac_holds_rate(int rate);

/// The kinds of output file. `wav` switches to RF64 automatically if it would exceed 4 GiB.
enum class Container { wav, rf64, flac };

/// The two forms of the `fmt` chunk of a float WAV file that has a channel mask.
enum class WavHeader {
  padded,    ///< 42 bytes, as sox expects. Rust's hound cannot read it
  standard,  ///< 40 bytes, as WAVE_FORMAT_EXTENSIBLE defines. sox reads it with a warning
};

inline constexpr auto kWavHeaders = std::to_array<text::Named<WavHeader>>({
    {"standard", WavHeader::standard},
    {"padded", WavHeader::padded},
});

/// Describes a sound file to be written.
struct FileFormat {
  Container container = Container::wav;
  Encoding encoding = Encoding::f32;
  int rate = 48000;
  sound::ChannelSet channels;
  std::optional<std::uint64_t> dither_seed;  ///< for integer encodings; no dither if empty
  WavHeader wav_header = WavHeader::padded;
};

/// The format for an output file. The extension of `path` chooses the container; a stream, such as
/// a pipe, gets WAV if it has no known extension. Without an `encoding`, it is f32 for WAV and
/// RF64, and s24 for FLAC. Throws InputError if a file's extension is unknown, or if the container
/// cannot hold the sound.
FileFormat format_for(const std::filesystem::path& path, std::optional<Encoding> encoding, int rate,
                      const sound::ChannelSet& channels);

}  // namespace earshot::audiofile
