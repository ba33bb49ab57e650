#pragma once

#include "dsp/kernels.h"
#include "math/bend.h"
#include "simd/vectorized.h"

namespace earshot::mixer {

/// A gain that goes in a parabola over each segment, with the curve of those before.
struct CurvedGain {
  /// Sets the ramps of the next `count` segments, which have `frames` frames and end at `ends`.
  EARSHOT_VECTOR_INLINE void plan(const Series<float>& ends, int count, int frames,
                                  dsp::Ramp* ramps) {
    const float per_frame = 1 / static_cast<float>(frames);
    const Series<float> starts = beginnings(end, ends, count);
    const Series<float> rises = changes(end, ends, count);
    Series<float> bends;
    bends[0] = 0;
    if (frames == dsp::kMaxRun) bend.next(rises, count, bends);
    for (int i = 0; i < count; ++i)
      ramps[i] = {starts[i], (rises[i] - bends[i] / 2) * per_frame,
                  bends[i] / 2 * per_frame * per_frame};
  }

  /// Keeps the gain of the segment's frame `index`, times `fade`, from now on.
  void hold(int index, bool at_end, const dsp::Ramp& fade) {
    ramp = fade.times(at_end ? end : ramp.at(index));
  }

  // Of the segment that was entered last.
  dsp::Ramp ramp{};
  float end = 0;
  Bend<float> bend;
};

}  // namespace earshot::mixer
