#pragma once

#include "math/series.h"

namespace earshot::mixer {

/// Keeps a ramp's slope finite; sums that still overflow are caught at the output.
inline constexpr double kMaxGain = 1e30;

/// How a voice sounds at one frame.
struct Target {
  double step;  ///< input frames for each output frame, in (0, dsp::SincBank::kMaxStep]
  double gain;
  Vec3 direction;  ///< see Panner::place
};

/// Glides that follow each other, by the Target at the end of each.
struct Glides {
  Glides(int glides, int frames_each, const Series<double>& gains, const Vec3Series& directions)
      : count(glides), frames(frames_each), gain(gains), direction(directions) {}

  int count;
  int frames;  ///< of each: dsp::kMaxRun, or fewer if there is only one
  const Series<double>& gain;
  const Vec3Series& direction;
  Series<double> step;
  /// The step changes evenly over a glide, shifted so that this is its mean. The position at the
  /// glide's end is then right even where the true step curves.
  Series<double> mean_step;
};

}  // namespace earshot::mixer
