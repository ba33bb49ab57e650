#include "propagation/arrival.h"

#include "acoustics/travel_time.h"

namespace earshot::propagation {

bool Wavefront::has_reached(Frame frame) const {
  const double distance = length(listener_at(surroundings_->seconds(frame)).value - origin_);
  return acoustics::travel_time(distance, speed()) <= surroundings_->seconds(frame - sent_);
}

Arrival Wavefront::arrival() const {
  acoustics::TravelSolver solver(1, speed());
  Vec3Series known;
  known.set(0, origin_);
  MotionSeries ear;
  do {
    ear.set(0, listener_at(surroundings_->seconds(sent_) + solver.seconds()[0]));
  } while (!solver.refine(ear, known, false));
  const double frames = solver.seconds()[0] * surroundings_->rate();
  const Frame whole = whole_delay(frames);
  const double late = static_cast<double>(whole) - frames;
  return {sent_ + whole, late > kDelayRounding ? late : 0};
}

}  // namespace earshot::propagation
