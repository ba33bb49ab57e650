#pragma once

#include <cmath>

#include "math/series.h"

namespace earshot::acoustics {

/// Sound from further away than this many seconds arrives after this many seconds.
inline constexpr double kMaxTravelSeconds = 300;

/// Seconds that sound takes over `distance` (AL_AAX_distance_delay_model, 3.5.3).
inline double travel_time(double distance, double speed_of_sound) {
  return lesser(distance / speed_of_sound, kMaxTravelSeconds);
}

/// Solves `seconds = |separation(seconds)| / speed_of_sound` for several sounds, where one end of
/// each one's way is known and the other moves.
///
/// It is Newton's method from 0, inside a bracket that always holds a root. Where a fast path has
/// corners, Newton's steps can go round in a circle, and bisection then finishes the job. Below the
/// speed of sound there is only one root. Above it, this finds one whose sound is not heard
/// backwards.
class TravelSolver {
 public:
  /// Sound must cover each way in `longest` seconds or less.
  TravelSolver(int count, double speed_of_sound, double longest = kMaxTravelSeconds);

  /// The travel times to try next, or the solutions once `refine` has returned true.
  [[nodiscard]] const Series<double>& seconds() const { return seconds_; }

  /// Takes the moving end at `seconds()`, with its velocity. `toward_past` tells whether a longer
  /// travel time puts that end earlier. Returns whether all are solved; `moving` is then that end
  /// at the solutions.
  bool refine(MotionSeries& moving, const Vec3Series& known, bool toward_past);

 private:
  int count_;
  double speed_;
  int steps_ = 0;
  Series<double> seconds_;
  Series<double> low_;
  Series<double> high_;
};

}  // namespace earshot::acoustics
