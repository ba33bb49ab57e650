#include "propagation/surroundings.h"

#include <algorithm>

namespace earshot::propagation {
namespace {

void add_pose(al::Properties& listener, double seconds, Poses& poses) {
  using enum al::Attribute;
  listener.move_to(seconds);
  const acoustics::Basis basis = acoustics::basis_from(listener.vector(at), listener.vector(up));
  const int i = poses.count++;
  poses.seconds[i] = seconds;
  poses.position.set(i, listener.vector(position));
  poses.velocity.set(i, listener.vector(velocity));
  poses.right.set(i, basis.right);
  poses.up.set(i, basis.up);
  poses.back.set(i, basis.back);
  poses.gain[i] = listener.number(gain);
}

}  // namespace

void Poses::take(const Poses& other, int first, int instants) {
  count = instants;
  const auto copy = [&](const Series<double>& from, Series<double>& to) {
    std::copy_n(from.begin() + first, count, to.begin());
  };
  for (const auto member :
       {&Poses::position, &Poses::velocity, &Poses::right, &Poses::up, &Poses::back}) {
    for (const auto axis : {&Vec3Series::x, &Vec3Series::y, &Vec3Series::z})
      copy((other.*member).*axis, (this->*member).*axis);
  }
  copy(other.seconds, seconds);
  copy(other.gain, gain);
}

void Surroundings::prepare(Frame from, Frame to) {
  first_tick_end_ = next_tick(from);
  poses_.count = 0;
  for (Frame end = first_tick_end_; end - kTick < to; end += kTick)
    add_pose(listener, seconds(end), poses_);
}

const Poses& Surroundings::poses_at_ticks(Frame first_end, int count, Poses& spare) const {
  if (count == poses_.count) return poses_;
  spare.take(poses_, static_cast<int>((first_end - first_tick_end_) / kTick), count);
  return spare;
}

Poses Surroundings::pose_at(Frame frame) const {
  al::Properties moved = listener;
  Poses poses;
  poses.count = 0;
  add_pose(moved, seconds(frame), poses);
  return poses;
}

}  // namespace earshot::propagation
