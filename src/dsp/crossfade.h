#pragma once

#include "dsp/kernels.h"

namespace earshot::dsp {

/// How far a crossfade has come, from 0 to 1, at each frame of a run. A run is at most 64 frames.
using Shares = std::array<float, kMaxRun>;

/// The shares of a linear crossfade that lasts `frames` frames, from its frame `index` on.
constexpr Shares shares_from(int index, int frames) {
  Shares shares{};
  const float per_frame = 1 / static_cast<float>(frames);
  for (int i = 0; i < kMaxRun; ++i)
    shares[i] = lesser(static_cast<float>(index + i) * per_frame, 1.0F);
  return shares;
}

/// The shares of a crossfade that lasts exactly one run.
alignas(64) inline constexpr Shares kWholeRun = shares_from(0, kMaxRun);

}  // namespace earshot::dsp
