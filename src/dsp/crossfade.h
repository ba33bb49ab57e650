#pragma once

#include "dsp/kernels.h"

namespace earshot::dsp {

using Shares = std::array<float, kMaxRun>;

/// How far a crossfade of `frames` frames has come at each frame from `index` on.
constexpr Shares shares_from(int index, int frames) {
  Shares shares{};
  const float per_frame = 1 / static_cast<float>(frames);
  for (int i = 0; i < kMaxRun; ++i)
    shares[i] = lesser(static_cast<float>(index + i) * per_frame, 1.0F);
  return shares;
}

alignas(64) inline constexpr Shares kWholeRun = shares_from(0, kMaxRun);

}  // namespace earshot::dsp
