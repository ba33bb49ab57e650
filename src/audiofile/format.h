#pragma once

#include <array>
#include <filesystem>
#include <optional>

#include "sound/channels.h"
#include "text/words.h"

namespace earshot::audiofile {

enum class Encoding { f32, s16, s24, s32 };

inline constexpr auto kEncodings = std::to_array<text::Named<Encoding>>({
    {"f32", Encoding::f32},
    {"s16", Encoding::s16},
    {"s24", Encoding::s24},
    {"s32", Encoding::s32},
});

int bits_of(Encoding encoding);

bool flac_holds_rate(int rate);

/// `wav` becomes RF64 by itself when it would pass 4 GiB.
enum class Container { wav, rf64, flac };

struct FileFormat {
  Container container = Container::wav;
  Encoding encoding = Encoding::f32;
  int rate = 48000;
  sound::ChannelSet channels;
  std::optional<std::uint64_t> dither_seed;  ///< for integers; no dither if empty
};

/// The container that `path` names, with the encoding asked for or else its best.
/// Throws InputError if there is no such container, or if it cannot hold the sound.
FileFormat format_for(const std::filesystem::path& path, std::optional<Encoding> encoding, int rate,
                      const sound::ChannelSet& channels);

}  // namespace earshot::audiofile
