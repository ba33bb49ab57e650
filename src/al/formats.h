#pragma once

#include <optional>
#include <span>

#include "al/tokens.h"
#include "sound/codecs.h"
#include "sound/samples.h"

namespace earshot::al {

/// A token for `alBufferData`. A sound field is stored as FuMa's W, X, Y and maybe Z.
struct SampleFormat {
  Token token;
  sound::ChannelSet channels;
  int bits;  ///< of a stored sample
  sound::Codec codec = sound::Codec::pcm;

  [[nodiscard]] bool is_field() const { return channels.mask == sound::kMaskField; }
  [[nodiscard]] int decoded_channels() const { return is_field() ? 4 : channels.count; }
};

/// Both are null if there is no such format. The second finds plain samples only.
const SampleFormat* find_format(Token token);
const SampleFormat* find_format(const sound::ChannelSet& channels, int bits);

/// How a buffer's samples were given, which its sizes and byte offsets go by.
struct Storage {
  int bits = 16;
  int channels = 1;
  int block_frames = 1;
  int block_bytes = 2;
  sound::Codec codec = sound::Codec::pcm;

  static Storage plain(int bits, int channels) { return {bits, channels, 1, bits / 8 * channels}; }

  /// Empty if the format has no such blocks. An `alignment` of 0 is the format's default.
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
