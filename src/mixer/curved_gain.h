#pragma once

#include "dsp/kernels.h"
#include "math/bend.h"
#include "simd/vectorized.h"

namespace earshot::mixer {

/// A gain that follows a parabola over each segment. A segment is the frames up to the next control
/// tick, and ticks are 64 frames apart. The curvature is estimated from the segments before.
struct CurvedGain {
  /// Writes the ramps of the next `count` segments. Each has `frames` frames, and `ends` has the
  /// gain at the end of each. The caller then sets `ramp` and `end` to those of the segment that
  /// becomes the current one.
  EARSHOT_VECTOR_INLINE void plan(const Series<float>& ends, int count, int frames,
                                  dsp::Ramp* ramps) {
    const float per_frame = 1 / static_cast<float>(frames);
    const Series<float> starts = beginnings(end, ends, count);
    const Series<float> rises = changes(end, ends, count);
    Series<float> bends;
    // A segment that is shorter than a tick comes alone, and is taken to have no curvature.
    bends[0] = 0;
    if (frames == dsp::kMaxRun) bend.next(rises, count, bends);
    for (int i = 0; i < count; ++i)
      ramps[i] = {starts[i], (rises[i] - bends[i] / 2) * per_frame,
                  bends[i] / 2 * per_frame * per_frame};
  }

  /// Freezes the gain at its value at frame `index` of the segment, or at the segment's end if
  /// `at_end`, and multiplies it by `fade` from there on.
  void hold(int index, bool at_end, const dsp::Ramp& fade) {
    ramp = fade.times(at_end ? end : ramp.at(index));
  }

  // The ramp and the final gain of the current segment.
  dsp::Ramp ramp{};
  float end = 0;
  Bend<float> bend;
};

}  // namespace earshot::mixer
