#include "propagation/surroundings.h"

#include "simd/vectorized.h"

namespace earshot::propagation {
namespace {

acoustics::Basis basis_of(const al::Properties& listener, double seconds) {
  return acoustics::basis_from(listener.value_at(al::Attribute::at, seconds),
                               listener.value_at(al::Attribute::up, seconds));
}

/// Moves a pose from the listener to a microphone at `ear`, which swings round as the listener
/// turns.
void move_to_ear(const Vec3& ear, const Vec3& spin, int instant, Poses& poses) {
  const Vec3 arm = poses.basis(instant).to_world(ear);
  poses.position.set(instant, poses.position[instant] + arm);
  poses.velocity.set(instant, poses.velocity[instant] + cross(spin, arm));
}

}  // namespace

void Poses::take(const Poses& other, int first, int instants) {
  count = instants;
  are_ticks = other.are_ticks;
  simd::vectorized([&other, first, instants, this] {
#if HWY_COMPILER_GCC_ACTUAL
#pragma GCC ivdep  // GCC gives up if it has to check this many arrays for overlap
#endif
    for (int i = 0; i < instants; ++i) {
      seconds[i] = other.seconds[first + i];
      position.set(i, other.position[first + i]);
      velocity.set(i, other.velocity[first + i]);
      right.set(i, other.right[first + i]);
      up.set(i, other.up[first + i]);
      back.set(i, other.back[first + i]);
      gain[i] = other.gain[first + i];
    }
  });
}

void Surroundings::set(const al::ContextState& state) {
  static_cast<al::ContextState&>(*this) = state;
  fixed_basis_ =
      listener.automates_more_than_path() ? std::nullopt : std::optional(basis_of(listener, 0));
}

acoustics::Basis Surroundings::basis_at(double seconds) const {
  return fixed_basis_ ? *fixed_basis_ : basis_of(listener, seconds);
}

void Surroundings::add_pose(double seconds, Poses& poses) const {
  using enum al::Attribute;
  const Motion path = listener.motion_at(seconds);
  const acoustics::Basis basis = basis_at(seconds);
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
Vec3 Surroundings::spin_at(double seconds) const {
  constexpr double kStep = 1e-5;  // seconds
  if (fixed_basis_) return {};
  const acoustics::Basis before = basis_at(seconds - kStep);
  const acoustics::Basis after = basis_at(seconds + kStep);
  // The three cross products sum to twice the small rotation, which took 2 * kStep.
  return (cross(before.right, after.right) + cross(before.up, after.up) +
          cross(before.back, after.back)) /
         (4 * kStep);
}

void Surroundings::prepare(Frame from, Frame to) {
  first_tick_end_ = next_tick(from);
  poses_.count = 0;
  poses_.are_ticks = true;
  for (Frame end = first_tick_end_; end - kTick < to; end += kTick) add_pose(seconds(end), poses_);
  for (Poses& poses : ear_poses_) poses.take(poses_, 0, poses_.count);
  for (int i = 0; !ear_poses_.empty() && i < poses_.count; ++i) {
    const Vec3 spin = spin_at(poses_.seconds[i]);
    for (std::size_t ear = 0; ear < ear_poses_.size(); ++ear)
      move_to_ear(site_->ears()[ear], spin, i, ear_poses_[ear]);
  }
}

const Poses& Surroundings::poses_at_ticks(Frame first_end, int count, const Geometry& geometry,
                                          Poses& spare) const {
  const Poses& all =
      geometry.has_microphone() ? ear_poses_[geometry.transmission.microphone] : poses_;
  if (count == all.count) return all;
  spare.take(all, static_cast<int>((first_end - first_tick_end_) / kTick), count);
  return spare;
}

Poses Surroundings::poses_at(std::span<const Frame> frames) const {
  Poses poses;
  poses.count = 0;
  for (const Frame frame : frames) add_pose(seconds(frame), poses);
  return poses;
}

Poses Surroundings::pose_at(Frame frame, const Geometry& geometry) const {
  Poses poses;
  poses.count = 0;
  add_pose(seconds(frame), poses);
  if (geometry.has_microphone()) move_to_ear(geometry.ear, spin_at(seconds(frame)), 0, poses);
  return poses;
}

Motion Surroundings::ear_at(double seconds, const Geometry& geometry) const {
  Motion ear = listener.motion_at(seconds);
  if (geometry.has_microphone()) ear.value = ear.value + basis_at(seconds).to_world(geometry.ear);
  return ear;
}

}  // namespace earshot::propagation
