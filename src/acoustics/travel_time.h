#pragma once

#include <cmath>

#include "math/series.h"

namespace earshot::acoustics {

/// The limit on propagation delay. Sound from further away arrives after this many seconds.
inline constexpr double kMaxTravelSeconds = 300;

/// The propagation delay over `distance`, in seconds (AL_AAX_distance_delay_model, 3.5.3).
inline double travel_time(double distance, double speed_of_sound) {
  return lesser(distance / speed_of_sound, kMaxTravelSeconds);
}

/// Finds the propagation delays of a batch of sounds. For each, one end of the path is known and
/// the other end moves, so the delay must solve `seconds = |separation(seconds)| / speed_of_sound`.
/// The caller evaluates the moving end at `seconds()` and calls `refine`, until that returns true.
///
/// The method is Newton's, starting from 0, inside a bracket that always holds a root. Where a fast
/// trajectory has corners, Newton's steps can cycle, and bisection then takes over. Below the speed
/// of sound there is only one root. Above it there can be several, and the solver finds one whose
/// sound is not heard backwards.
class TravelSolver {
 public:
  /// `count` is the size of the batch. `longest` is an upper bound on every delay, in seconds.
  TravelSolver(int count, double speed_of_sound, double longest = kMaxTravelSeconds);

  /// The travel times to try next, or the solutions once `refine` has returned true.
  [[nodiscard]] const Series<double>& seconds() const { return seconds_; }

  /// Takes one step. `moving` has the position and velocity of the moving end at `seconds()`.
  /// `toward_past` is true if a longer delay means an earlier time for that end, as for a source.
  /// `known` has the position of the other end. Returns true once every delay is solved, or the
  /// limit on steps is reached, and then moves the positions in `moving` to the solutions.
  bool refine(MotionSeries& moving, const Vec3Series& known, bool toward_past);

 private:
  bool take_step(MotionSeries& moving, const Vec3Series& known, bool toward_past);

  int count_;
  double speed_;
  int steps_ = 0;
  Series<double> seconds_;
  /// The bracket around each root, in seconds.
  Series<double> low_;
  Series<double> high_;
};

}  // namespace earshot::acoustics
