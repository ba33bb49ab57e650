#pragma once

#include <optional>
#include <span>

#include "al/tokens.h"
#include "sound/codecs.h"
#include "sound/samples.h"

namespace earshot::al {

/// A format that `alBufferData` accepts. An ambisonic sound field is stored in the Furse-Malham
/// (FuMa) convention: W, X, Y and, unless it is horizontal only, Z.
struct SampleFormat {
  Token token;
  sound::ChannelSet channels;
  int bits;  ///< of a stored sample
  sound::Codec codec = sound::Codec::pcm;

  [[nodiscard]] bool is_field() const { return channels.mask == sound::kMaskField; }
  [[nodiscard]] int decoded_channels() const { return is_field() ? 4 : channels.count; }
};

/// Both return null if there is no such format. The search by channels and bits finds only PCM
/// formats.
const SampleFormat* find_format(Token token);
const SampleFormat* find_format(const sound::ChannelSet& channels, int bits);

/// How a buffer's samples were encoded when the program gave them. Samples are kept as floats, but
/// the sizes and byte offsets that a program sees follow this encoding.
struct Storage {
  int bits = 16;
  int channels = 1;
  int block_frames = 1;
  int block_bytes = 2;
  sound::Codec codec = sound::Codec::pcm;

  static Storage plain(int bits, int channels) { return {bits, channels, 1, bits / 8 * channels}; }

  /// The storage of `format` in blocks of `alignment` frames; 0 is the format's default. Empty if
  /// the format cannot have blocks of that size.
  static std::optional<Storage> of(const SampleFormat& format, int alignment);

  [[nodiscard]] Frame bytes_before(Frame frame) const { return frame / block_frames * block_bytes; }
  [[nodiscard]] Frame frames_in(Frame bytes) const { return bytes / block_bytes * block_frames; }

  friend bool operator==(const Storage&, const Storage&) = default;
};

/// Fills `planes` with the format's decoded channels, one after the other, from whole blocks that
/// need not be aligned. A sound field becomes AmbiX. It does not allocate.
void decode(const SampleFormat& format, const Storage& storage, const void* data,
            std::span<float> planes);

}  // namespace earshot::al
