#pragma once

#include "dsp/kernels.h"
#include "math/frame.h"
#include "math/series.h"

namespace earshot::mixer {

/// Frames between control ticks. They lie on multiples of this, whatever the caller's block.
inline constexpr Frame kTick = dsp::kMaxRun;

constexpr Frame next_tick(Frame frame) { return (frame / kTick + 1) * kTick; }

/// Keeps a ramp's slope finite; sums that still overflow are caught at the output.
inline constexpr double kMaxGain = 1e30;

/// How a voice sounds at one frame.
struct Target {
  double step;  ///< input frames for each output frame, in (0, dsp::SincBank::kMaxStep]
  double gain;
  Vec3 direction;  ///< see Panner::place
};

/// Stretches from one tick to the next that follow each other, by the Target at the end of each.
struct Segments {
  Segments(int segments, int frames_each, const Series<double>& gains, const Vec3Series& directions)
      : count(segments), frames(frames_each), gain(gains), direction(directions) {}

  int count;
  int frames;  ///< of each: dsp::kMaxRun, or fewer if there is only one
  const Series<double>& gain;
  const Vec3Series& direction;
  Series<double> step;
  /// The step changes evenly over a segment, shifted so that this is its mean. The position at the
  /// segment's end is then right even where the true step curves.
  Series<double> mean_step;
};

}  // namespace earshot::mixer
