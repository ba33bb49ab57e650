#pragma once

#include <algorithm>
#include <span>

#include "math/frame.h"

namespace earshot::output {

/// How long live play takes to pass from one render to another: 21 ms at 48 kHz.
inline constexpr Frame kCrossfadeFrames = 1024;

/// Mixes `old` into `block` as part of an even fade from the one to the other. Both are interleaved
/// and equally long. The fade lasts `length` frames, of which `done` came before these.
inline void crossfade(std::span<const float> old, std::span<float> block, int channels, Frame done,
                      Frame length) {
  const Frame samples = std::min<Frame>(std::ssize(block), (length - done) * channels);
  for (Frame i = 0; i < samples; ++i) {
    const Frame frame = done + i / channels;
    block[i] =
        old[i] + (block[i] - old[i]) * static_cast<float>(frame) / static_cast<float>(length);
  }
}

}  // namespace earshot::output
