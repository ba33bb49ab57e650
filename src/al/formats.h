#pragma once

#include <array>
#include <span>

#include "al/tokens.h"
#include "sound/samples.h"

namespace earshot::al {

/// A token for `alBufferData`. 8 bits are unsigned, 16 signed, and 32 are floats.
struct SampleFormat {
  Token token;
  sound::ChannelSet channels;
  int bits;

  [[nodiscard]] int frame_bytes() const { return channels.count * bits / 8; }
};

/// Both are null if there is no such format.
const SampleFormat* find_format(Token token);
const SampleFormat* find_format(const sound::ChannelSet& channels, int bits);

/// Floats with a full scale of 1 from `frames` interleaved frames, which need not be aligned.
/// A NaN or infinite sample becomes 0.
sound::Samples decode(const SampleFormat& format, const void* data, Frame frames, int rate);

}  // namespace earshot::al
