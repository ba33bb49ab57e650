#include "al/history.h"

#include <algorithm>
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
  for (std::size_t i = changes_.size(); i > next_ && changes_[i - 1].frame == frame; --i) {
    if (changes_[i - 1].attribute == attribute) {
      changes_[i - 1].setting = setting;
      return;
    }
  }
  changes_.push_back({frame, attribute, setting});
}

void History::apply(const Change& change) {
  arrived_.set(change.attribute, change.setting);
  jumped_ = jumped_ || shapes_path(change.attribute);
}

void History::arrive_until(Frame frame) {
  while (has_changes() && changes_[next_].frame <= frame) apply(changes_[next_++]);
  if (2 * next_ >= changes_.size())
    changes_.erase(changes_.begin(), changes_.begin() + std::exchange(next_, 0));
}

void History::catch_up(Frame frame, Passage passage, const Surroundings& surroundings) {
  if (passage != Passage::delayed) return arrive_until(frame);
  Poses listener;  // only its time and place are needed
  listener.count = 1;
  listener.seconds[0] = surroundings.seconds(frame);
  listener.position.set(0, surroundings.listener.path_at(listener.seconds[0]).value);
  Series<double> delays;
  MotionSeries path;
  find_emissions(listener, surroundings, delays, path);
  arrive_until(frame - whole_delay(delays[0] * surroundings.rate()));
}

void History::forget_path() {
  changes_.erase(changes_.begin(), changes_.begin() + std::exchange(next_, 0));
  for (const Change& change : changes_) {
    if (shapes_path(change.attribute)) apply(change);
  }
  std::erase_if(changes_, [](const Change& change) { return shapes_path(change.attribute); });
  jumped_ = true;
}

/// Finds how long the sound heard at each pose has travelled, and the path where it left.
void History::find_emissions(const Poses& listener, const Surroundings& surroundings,
                             Series<double>& delays, MotionSeries& path) const {
  static constexpr Vec3Series kOrigin{};
  acoustics::TravelSolver solver(listener.count,
                                 surroundings.world.number(Attribute::speed_of_sound));
  Series<double> seconds;
  do {
    for (int i = 0; i < listener.count; ++i) seconds[i] = listener.seconds[i] - solver.seconds()[i];
    arrived_.path_at(seconds, listener.count, path);
  } while (!solver.refine(path, is_relative() ? kOrigin : listener.position, true));
  delays = solver.seconds();
}

void History::hear(const Poses& listener, Passage passage, const Surroundings& surroundings,
                   HeardSeries& heard) {
  MotionSeries path;
  if (passage == Passage::delayed) {
    find_emissions(listener, surroundings, heard.delay, path);
  } else {
    std::fill_n(heard.delay.begin(), listener.count, 0);
    arrived_.path_at(listener.seconds, listener.count, path);
  }
  // Instants are heard together unless more than the path changes between them.
  const int together = arrived_.automates_more_than_path() ? 1 : listener.count;
  for (int first = 0; first < listener.count; first += together) {
    const Instants instants{first, first + together};
    arrived_.move_to(listener.seconds[first] - heard.delay[first], path[first]);
    for (int i = first; i < instants.end && !arrived_.velocity_follows_position(); ++i) {
      path.rate.set(i, arrived_.vector(Attribute::velocity));
    }
    if (passage == Passage::unplaced) {
      hear_unplaced(arrived_, listener, instants, heard);
    } else {
      hear_placed(arrived_, path, listener, surroundings, instants, heard);
    }
  }
}

bool History::is_physical(const Surroundings& surroundings) const {
  return arrived_.velocity_follows_position() &&
         surroundings.listener.velocity_follows_position() &&
         surroundings.world.number(Attribute::doppler_factor) ==
             surroundings.world.number(Attribute::doppler_velocity);
}

bool History::take_jump(const Surroundings& surroundings) {
  const bool upheaval = std::exchange(upheavals_, surroundings.upheavals) != surroundings.upheavals;
  return std::exchange(jumped_, false) || upheaval;
}

History History::as_of(Frame frame) const {
  History then;
  then.arrived_ = arrived_;
  for (std::size_t i = next_; i < changes_.size() && changes_[i].frame <= frame; ++i)
    then.apply(changes_[i]);
  return then;
}

}  // namespace earshot::al
