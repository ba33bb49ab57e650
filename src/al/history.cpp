#include "al/history.h"

#include <utility>

#include "acoustics/travel_time.h"

namespace earshot::al {
namespace {

bool shapes_path(Attribute attribute) {
  return attribute == Attribute::position || attribute == Attribute::velocity ||
         attribute == Attribute::relative;
}

}  // namespace

void History::record(Frame frame, Attribute attribute, const Setting& setting) {
  // A program that sets values and never renders must not pile them up.
  for (auto old = in_flight_.rbegin(); old != in_flight_.rend() && old->frame == frame; ++old) {
    if (old->attribute == attribute) {
      old->setting = setting;
      return;
    }
  }
  in_flight_.push_back({frame, attribute, setting});
}

void History::apply(const Change& change) {
  arrived_.set(change.attribute, change.setting);
  jumped_ = jumped_ || shapes_path(change.attribute);
}

void History::arrive_until(Frame frame) {
  while (!in_flight_.empty() && in_flight_.front().frame <= frame) {
    apply(in_flight_.front());
    in_flight_.pop_front();
  }
}

void History::catch_up(Frame frame, bool delayed, const Surroundings& surroundings) {
  if (!delayed) return arrive_until(frame);
  if (solved_at_ != frame || jumped_ || upheavals_ != surroundings.upheavals) {
    solve(frame, surroundings.listener.path_at(surroundings.seconds(frame)).value, surroundings);
  }
  arrive_until(frame - whole_delay(delay_ * surroundings.rate()));
}

void History::forget_path() {
  for (const Change& change : in_flight_) {
    if (shapes_path(change.attribute)) apply(change);
  }
  in_flight_.remove_if([](const Change& change) { return shapes_path(change.attribute); });
  jumped_ = true;
}

void History::expect_delay(double seconds) {
  delay_ = seconds;
  delay_rate_ = 0;
  solved_at_ = -1;
}

/// Finds `delay_` for the sound heard at `frame`, and returns the path where that sound left.
Motion History::solve(Frame frame, const Vec3& listener, const Surroundings& surroundings) {
  const double now = surroundings.seconds(frame);
  const Vec3 ear = arrived_.flag(Attribute::relative) ? Vec3{} : listener;
  const auto separation = [&](double travelled) {
    const Motion path = arrived_.path_at(now - travelled);
    return Motion{path.value - ear, -path.rate};
  };
  const auto elapsed = static_cast<double>(frame - solved_at_);
  const acoustics::Travel travel =
      acoustics::solve_travel(separation, surroundings.world.number(Attribute::speed_of_sound),
                              delay_ + delay_rate_ * elapsed);
  delay_rate_ = solved_at_ >= 0 && elapsed > 0 ? (travel.seconds - delay_) / elapsed : 0;
  delay_ = travel.seconds;
  solved_at_ = frame;
  return {travel.separation.value + ear, -travel.separation.rate};
}

Heard History::hear(Frame frame, const Pose& listener, bool delayed,
                    const Surroundings& surroundings) {
  if (delayed) {
    const Motion path = solve(frame, listener.position, surroundings);
    arrived_.move_to(surroundings.seconds(frame) - delay_, path);
  } else {
    expect_delay(0);
    arrived_.move_to(surroundings.seconds(frame));
  }
  Heard heard = hear_placed(arrived_, listener, surroundings);
  heard.delay = delay_;
  return heard;
}

Heard History::hear_unplaced(Frame frame, const Pose& listener, const Surroundings& surroundings) {
  arrived_.move_to(surroundings.seconds(frame));
  return al::hear_unplaced(arrived_, listener);
}

bool History::take_physical(const Pose& listener, const Surroundings& surroundings) {
  const bool jumped = std::exchange(jumped_, false);
  const bool upheaval = std::exchange(upheavals_, surroundings.upheavals) != surroundings.upheavals;
  const bool carried = arrived_.flag(Attribute::relative) && listener.velocity != Vec3{};
  return !jumped && !upheaval && !carried && delay_ < acoustics::kMaxTravelSeconds &&
         arrived_.velocity_follows_position() &&
         surroundings.listener.velocity_follows_position() &&
         surroundings.world.number(Attribute::doppler_factor) ==
             surroundings.world.number(Attribute::doppler_velocity);
}

History History::as_of(Frame frame) const {
  History then;
  then.arrived_ = arrived_;
  then.expect_delay(delay_);
  for (const Change& change : in_flight_) {
    if (change.frame > frame) break;
    then.apply(change);
  }
  return then;
}

}  // namespace earshot::al
