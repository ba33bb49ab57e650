#pragma once

#include "dsp/kernels.h"
#include "math/portable.h"
#include "mixer/segments.h"
#include "simd/vectorized.h"
#include "sound/position.h"

namespace earshot::mixer {

/// Where a voice reads its sound over consecutive segments, each of at most 64 frames. For each
/// segment it has the resampler's read positions, as a dsp::Stride, and the exact position at the
/// end.
struct ReadPositions {
  /// The first of the `count` segments begins at the position `start`, with a step of `first_step`
  /// input frames for each output frame.
  EARSHOT_VECTOR_INLINE ReadPositions(const Segments& segments, int count,
                                      const sound::Position& start, double first_step) {
    const double frames = segments.frames;
    const double per_frame = 1 / frames;
    const Series<double> rises = changes(first_step, segments.step, count);
    Series<std::int64_t> steps;
    Series<std::int64_t> slopes;
    Series<std::int64_t> wholes;
    Series<std::int64_t> fractions;
    for (int i = 0; i < count; ++i) {
      // The step runs from `mean - rise / 2` to `mean + rise / 2`. A rise of less than twice the
      // mean keeps every step positive, so a voice never plays backwards.
      const double mean = segments.mean_step[i];
      const double rise = bounded(rises[i], -1.9 * mean, 1.9 * mean);
      slopes[i] = dsp::to_stride(rise * per_frame);
      // The first step, chosen so that the segment's steps average `mean`.
      steps[i] = dsp::to_stride(mean - (rise - rise * per_frame) / 2);
      const double travel = mean * frames;
      wholes[i] = portable::nearest_integer(travel);
      fractions[i] = portable::nearest_integer((travel - portable::nearest_whole(travel)) *
                                               sound::Position::kOne);
    }
    // There are at most 32 segments, and each fraction is at most half a frame, so their sum cannot
    // overflow its 64 bits. The carry into whole frames can therefore wait until `end_of`.
    sound::Position sum = start;
    for (int i = 0; i < count; ++i) {
      strides[i] = {(sum.frame - start.frame) * dsp::Stride::kOne + sum.short_fraction(), steps[i],
                    slopes[i]};
      sum = {sum.frame + wholes[i], sum.fraction + fractions[i]};
      frames_[i] = sum.frame;
      fractions_[i] = sum.fraction;
    }
  }

  [[nodiscard]] sound::Position end_of(int segment) const {
    return sound::Position::carried(frames_[segment], fractions_[segment]);
  }

  Series<dsp::Stride> strides;  ///< positions count from the whole frame of `start`

 private:
  Series<Frame> frames_;
  Series<std::int64_t> fractions_;
};

}  // namespace earshot::mixer
