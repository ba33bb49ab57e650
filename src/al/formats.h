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

/// Both functions return null if there is no such format. The search by channels and bits finds
/// only PCM formats.
const SampleFormat* find_format(Token token);
const SampleFormat* find_format(const sound::ChannelSet& channels, int bits);

/// How a buffer's samples were encoded when the program gave them. Samples are kept as floats, but
/// the sizes and byte offsets that a program sees follow this encoding.
struct Storage {
  int bits = 16;
  int channels = 1;
  // A block is the smallest unit that can be decoded: by default one frame, except in ADPCM.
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

/// Decodes `data` into `planes`, one channel after the other. `data` holds whole blocks, and may
/// lie at any address. A sound field is converted to the AmbiX convention, with four channels. The
/// function does not allocate.
void decode(const SampleFormat& format, const Storage& storage, const void* data,
            std::span<float> planes);

}  // namespace earshot::al
