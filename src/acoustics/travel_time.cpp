#include "acoustics/travel_time.h"

#include <cstdint>

#include "simd/vectorized.h"

namespace earshot::acoustics {

TravelSolver::TravelSolver(int count, double speed_of_sound, double longest)
    : count_(count), speed_(speed_of_sound) {
  for (int i = 0; i < count; ++i) {
    seconds_[i] = low_[i] = 0;
    high_[i] = longest;
  }
}

bool TravelSolver::refine(MotionSeries& moving, const Vec3Series& known, bool toward_past) {
  return simd::vectorized([&] { return take_step(moving, known, toward_past); });
}

EARSHOT_VECTOR_INLINE inline bool TravelSolver::take_step(MotionSeries& __restrict moving,
                                                          const Vec3Series& __restrict known,
                                                          bool toward_past) {
  constexpr double kCloseEnough = 1e-7;  // seconds; the last Newton step squares this error
  constexpr int kNewtonSteps = 64;
  constexpr int kMaxSteps = kNewtonSteps + 64;  // so many halvings use up a double's precision
  const double sign = toward_past ? -1 : 1;
  const double speed = speed_;
  const int count = count_;
  Series<double> corrections;
  Series<std::int64_t> solved;
  std::int64_t unsolved = 0;
  for (int i = 0; i < count; ++i) {
    const Vec3 offset = moving.value[i] - known[i];
    const double distance = length(offset);
    const double tried = seconds_[i];
    // The part of the path that sound has not covered in the time tried; 0 at the solution.
    const double excess = lesser(distance, kMaxTravelSeconds * speed) - tried * speed;
    // `growth` is the rate at which the path lengthens as the delay grows, and `closing` is the
    // speed of sound less that rate. Both are multiplied by the distance, which saves a division.
    const double growth =
        distance < kMaxTravelSeconds * speed ? sign * dot(offset, moving.rate[i]) : 0;
    const double scale = distance > 0 ? distance : 1;
    const double closing = speed * scale - growth;
    // Newton's step. If the path lengthens as fast as sound travels, the step is made so long that
    // it leaves the bracket, and the bracket is halved instead.
    const double correction = closing > 0 ? excess * scale / closing : kMaxTravelSeconds;
    const double low = excess > 0 ? tried : low_[i];
    const double high = excess > 0 ? high_[i] : tried;
    const double newton = tried + correction;
    const double next = bounded(newton, low, high) == newton ? newton : (low + high) / 2;
    // A solved delay is left unchanged, so that its bits do not depend on the rest of the batch.
    const bool is_close = std::abs(correction) < kCloseEnough;
    solved[i] = is_close ? 1 : 0;
    corrections[i] = is_close ? correction : 0;
    seconds_[i] = is_close ? tried : next;
    low_[i] = low;
    high_[i] = high;
    unsolved += is_close ? 0 : 1;
  }
  if (unsolved > 0 && ++steps_ < kMaxSteps) {
    // After kNewtonSteps, only bisection is used.
    if (steps_ >= kNewtonSteps) {
      for (int i = 0; i < count; ++i) {
        if (solved[i] == 0) seconds_[i] = (low_[i] + high_[i]) / 2;
      }
    }
    return false;
  }
  for (int i = 0; i < count; ++i) {
    seconds_[i] = greater(0.0, seconds_[i] + corrections[i]);
    moving.value.set(i, moving.value[i] + moving.rate[i] * (sign * corrections[i]));
  }
  return true;
}

}  // namespace earshot::acoustics
