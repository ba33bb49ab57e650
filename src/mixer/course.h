#pragma once

#include "dsp/kernels.h"
#include "math/portable.h"
#include "mixer/glides.h"
#include "mixer/position.h"

namespace earshot::mixer {

/// The nearest step or slope of a dsp::Stride.
constexpr std::int64_t to_stride(double value) { return portable::nearest_integer(value * 0x1p32); }

/// Where a voice reads its tape over a series of glides.
struct Course {
  /// The glides begin at `start`, with the step `first_step`.
  Course(const Glides& glides, const Position& start, double first_step) {
    const double frames = glides.frames;
    const double per_frame = 1 / frames;
    Series<double> rises;
    rises[0] = glides.step[0] - first_step;
    for (int i = 1; i < glides.count; ++i) rises[i] = glides.step[i] - glides.step[i - 1];
    Series<std::int64_t> steps;
    Series<std::int64_t> slopes;
    Series<std::int64_t> wholes;
    Series<std::int64_t> fractions;
    for (int i = 0; i < glides.count; ++i) {
      // The bound keeps every step positive: a voice never plays backwards.
      const double mean = glides.mean_step[i];
      const double rise = bounded(rises[i], -1.9 * mean, 1.9 * mean);
      slopes[i] = to_stride(rise * per_frame);
      steps[i] = to_stride(mean - (rise - rise * per_frame) / 2);
      const double travel = mean * frames;
      wholes[i] = portable::nearest_integer(travel);
      fractions[i] =
          portable::nearest_integer((travel - portable::nearest_whole(travel)) * Position::kOne);
    }
    // 32 halves of a frame fit above the fraction's bits, so the carry can wait.
    Position sum = start;
    for (int i = 0; i < glides.count; ++i) {
      strides[i] = {(sum.frame - start.frame) * dsp::Stride::kOne + sum.short_fraction(), steps[i],
                    slopes[i]};
      sum = {sum.frame + wholes[i], sum.fraction + fractions[i]};
      frames_[i] = sum.frame;
      fractions_[i] = sum.fraction;
    }
  }

  [[nodiscard]] Position end_of(int glide) const {
    return Position::carried(frames_[glide], fractions_[glide]);
  }

  Series<dsp::Stride> strides;  ///< from the frame of `start`

 private:
  Series<Frame> frames_;
  Series<std::int64_t> fractions_;
};

}  // namespace earshot::mixer
