#include "propagation/surroundings.h"

#include <algorithm>

#include "simd/vectorized.h"

namespace earshot::propagation {
namespace {

acoustics::Basis basis_at(const al::Properties& listener, double seconds) {
  return acoustics::basis_from(listener.value_at(al::Attribute::at, seconds),
                               listener.value_at(al::Attribute::up, seconds));
}

void add_pose(const al::Properties& listener, double seconds, const acoustics::Basis& basis,
              Poses& poses) {
  using enum al::Attribute;
  const Motion path = listener.motion_at(seconds);
  const int i = poses.count++;
  poses.seconds[i] = seconds;
  poses.position.set(i, path.value);
  poses.velocity.set(
      i, listener.velocity_follows_position() ? path.rate : listener.value_at(velocity, seconds));
  poses.right.set(i, basis.right);
  poses.up.set(i, basis.up);
  poses.back.set(i, basis.back);
  poses.gain[i] = listener.value_at(gain, seconds).x;
}

/// The listener's angular velocity in radians a second. It is found by a central difference, since
/// an automated orientation gives no derivative.
Vec3 spin_at(const al::Properties& listener, double seconds) {
  constexpr double kStep = 1e-5;  // seconds
  if (!listener.automates_more_than_path()) return {};
  const acoustics::Basis before = basis_at(listener, seconds - kStep);
  const acoustics::Basis after = basis_at(listener, seconds + kStep);
  // The three cross products sum to twice the small rotation, which took 2 * kStep.
  return (cross(before.right, after.right) + cross(before.up, after.up) +
          cross(before.back, after.back)) /
         (4 * kStep);
}

/// Moves a pose from the listener to a microphone at `ear`, which swings round as the listener
/// turns.
EARSHOT_VECTOR_INLINE inline void move_to_ear(const Vec3& ear, const Vec3& spin, int instant,
                                              Poses& poses) {
  const Vec3 arm = poses.basis(instant).to_world(ear);
  poses.position.set(instant, poses.position[instant] + arm);
  poses.velocity.set(instant, poses.velocity[instant] + cross(spin, arm));
}

/// As `move_to_ear`, for the first `count` poses. Their spins begin at the index `first`.
EARSHOT_VECTOR_INLINE inline void move_ticks_to_ear(Vec3 ear, const Vec3Series& __restrict spins,
                                                    int first, int count, Poses& __restrict poses) {
  for (int i = 0; i < count; ++i) move_to_ear(ear, spins[first + i], i, poses);
}

}  // namespace

void Poses::take(const Poses& other, int first, int instants) {
  count = instants;
  are_ticks = other.are_ticks;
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
  poses_.are_ticks = true;
  // A listener that does not turn has the first tick's orientation at every tick.
  for (Frame end = first_tick_end_; end - kTick < to; end += kTick) {
    const bool is_as_first = poses_.count > 0 && !listener.automates_more_than_path();
    add_pose(listener, seconds(end),
             is_as_first ? poses_.basis(0) : basis_at(listener, seconds(end)), poses_);
  }
  for (int i = 0; site_->has_microphones() && i < poses_.count; ++i)
    spins_.set(i, spin_at(listener, poses_.seconds[i]));
}

const Poses& Surroundings::poses_at_ticks(Frame first_end, int count, const Geometry& geometry,
                                          Poses& spare) const {
  if (count == poses_.count && !geometry.has_microphone()) return poses_;
  const auto first = static_cast<int>((first_end - first_tick_end_) / kTick);
  spare.take(poses_, first, count);
  if (!geometry.has_microphone()) return spare;
  simd::vectorized([&] { move_ticks_to_ear(geometry.ear, spins_, first, count, spare); });
  return spare;
}

Poses Surroundings::poses_at(std::span<const Frame> frames) const {
  Poses poses;
  poses.count = 0;
  for (const Frame frame : frames)
    add_pose(listener, seconds(frame), basis_at(listener, seconds(frame)), poses);
  return poses;
}

Poses Surroundings::pose_at(Frame frame, const Geometry& geometry) const {
  Poses poses;
  poses.count = 0;
  add_pose(listener, seconds(frame), basis_at(listener, seconds(frame)), poses);
  if (geometry.has_microphone())
    move_to_ear(geometry.ear, spin_at(listener, seconds(frame)), 0, poses);
  return poses;
}

Motion Surroundings::ear_at(double seconds, const Geometry& geometry) const {
  Motion ear = listener.motion_at(seconds);
  if (geometry.has_microphone())
    ear.value = ear.value + basis_at(listener, seconds).to_world(geometry.ear);
  return ear;
}

}  // namespace earshot::propagation
