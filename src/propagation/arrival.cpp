#include "propagation/arrival.h"

#include "acoustics/travel_time.h"

namespace earshot::propagation {

double Wavefront::seconds_to_listener(Frame frame) const {
  const double distance = length(listener_at(surroundings_->seconds(frame)).value - origin_);
  return acoustics::travel_time(distance, speed());
}

bool Wavefront::has_reached(Frame frame) const {
  return seconds_to_listener(frame) <= surroundings_->seconds(frame - sent_);
}

double Wavefront::travel_frames(double longest_seconds) const {
  acoustics::TravelSolver solver(/*count=*/1, speed(), longest_seconds);
  Vec3Series known;
  known.set(0, origin_);
  MotionSeries ear;
  do {
    ear.set(0, listener_at(surroundings_->seconds(sent_) + solver.seconds()[0]));
  } while (!solver.refine(ear, known, /*toward_past=*/false));
  return solver.seconds()[0] * surroundings_->rate();
}

Arrival Wavefront::arrival(Frame reached) const {
  double frames = travel_frames(acoustics::kMaxTravelSeconds);
  // A listener who outruns sound can leave the sphere and meet it again later. If the solver found
  // such a later meeting, search again, only up to `reached`.
  if (sent_ + whole_delay(frames) > reached + 1)
    frames = travel_frames(surroundings_->seconds(reached - sent_));
  const Frame whole = whole_delay(frames);
  const double late = static_cast<double>(whole) - frames;
  // A lateness that is only rounding error counts as none.
  return {sent_ + whole, late > kDelayRounding ? late : 0};
}

}  // namespace earshot::propagation
