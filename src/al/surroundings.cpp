#include "al/surroundings.h"

namespace earshot::al {
namespace {

Pose pose_of(Properties& listener, double seconds) {
  using enum Attribute;
  listener.move_to(seconds);
  return {listener.vector(position), listener.vector(velocity),
          acoustics::basis_from(listener.vector(at), listener.vector(up)), listener.number(gain)};
}

}  // namespace

void Surroundings::prepare(Frame from, Frame to) {
  first_tick_end_ = next_tick(from);
  poses_.clear();
  for (Frame end = first_tick_end_; end - kTick < to; end += kTick) {
    const bool unchanged = !poses_.empty() && !listener.is_automated();
    poses_.push_back(unchanged ? poses_.back() : pose_of(listener, seconds(end)));
  }
}

Pose Surroundings::pose_at(Frame frame) const {
  Properties moved = listener;
  return pose_of(moved, seconds(frame));
}

}  // namespace earshot::al
