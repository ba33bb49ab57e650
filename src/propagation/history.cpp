#include "propagation/history.h"

#include <algorithm>

#include "acoustics/travel_time.h"
#include "simd/vectorized.h"

namespace earshot::propagation {
namespace {

/// Scales all that the source feeds by its fader: the output, a room's tail (late reverberation)
/// and the effect slots.
void apply_fader(const al::Properties& source, const Poses& listener, HeardSeries& heard) {
  Series<double> fader;
  for (int i = 0; i < listener.count; ++i) fader[i] = source.fader_at(listener.seconds[i]);
  const auto scale = [&](Series<double>& gains) {
    for (int i = 0; i < listener.count; ++i) gains[i] *= fader[i];
  };
  scale(heard.gain);
  if (heard.tail != mixer::kNoTail) scale(heard.tail_gain);
  if (!heard.filters.used) return;
  for (mixer::FilterTargets::Send& send : heard.filters.sends) {
    if (send.slot != mixer::kNoSlot) scale(send.gain);
  }
}

}  // namespace

void History::arrive_until(Frame frame) {
  for (; has_changes() && next_change() <= frame; ++next_) {
    const SentChange& change = (*changes_)[next_];
    // `reset_delay` has already applied the trajectory's changes before `reset_until_`.
    if (next_ >= reset_until_ || !shapes_trajectory(change.attribute))
      apply(change.attribute, change.setting);
  }
}

Frame History::catch_up(Frame frame, Travel travel, const Surroundings& surroundings) {
  Frame delay = 0;
  if (travel == Travel::delayed) {
    Poses listener;  // only its time and position are needed
    listener.count = 1;
    listener.seconds[0] = surroundings.seconds(frame);
    listener.position.set(0, surroundings.ear_at(listener.seconds[0], *geometry_).value);
    Series<double> delays;
    MotionSeries motion;
    find_emissions(listener, surroundings, delays, motion);
    delay = whole_delay(delays[0] * surroundings.rate());
  }
  arrive_until(frame - delay);
  return delay;
}

void History::reset_delay() {
  for (const SentChange& change : changes_->from(std::max(next_, reset_until_))) {
    if (shapes_trajectory(change.attribute)) apply(change.attribute, change.setting);
  }
  reset_until_ = changes_->end_index();
  jumped_ = true;
  played_.clear();
}

/// The position and velocity of the source, or of its image source, at each of `seconds`.
void History::find_motion(const Series<double>& seconds, int count, MotionSeries& motion) const {
  arrived_.motion_at(seconds, count, motion);
  if (geometry_->is_main()) return;  // the direct path to the listener needs no mirror or shift
  acoustics::Mirror mirror = geometry_->mirror;
  // A relative source's position counts from the listener. This path ends at a microphone, which is
  // at `ear` from the listener, so the position must count from there.
  if (arrived_.flag(al::Attribute::relative)) mirror.shift = mirror.shift - geometry_->ear;
  simd::vectorized([mirror, count, &motion] {
    for (int i = 0; i < count; ++i)
      motion.set(i, {mirror.image_of_vector(motion.value[i]) + mirror.shift,
                     mirror.image_of_vector(motion.rate[i])});
  });
}

/// A pose is the listener's place at one instant. For each pose, this finds a travel time of at
/// most `longest` seconds for the sound that is heard there, and the source's motion as that sound
/// left.
void History::solve(const Poses& listener, double speed_of_sound, double longest,
                    Series<double>& delays, MotionSeries& motion) const {
  static constexpr Vec3Series kOrigin{};
  acoustics::TravelSolver solver(listener.count, speed_of_sound, longest);
  Series<double> seconds;
  do {
    for (int i = 0; i < listener.count; ++i) seconds[i] = listener.seconds[i] - solver.seconds()[i];
    find_motion(seconds, listener.count, motion);
  } while (!solver.refine(motion,
                          arrived_.flag(al::Attribute::relative) ? kOrigin : listener.position,
                          /*toward_past=*/true));
  delays = solver.seconds();
}

/// Finds the travel time for each pose. The poses usually lie on ticks, which are 64 frames apart.
/// A source that has outrun its own sound can be heard from several places at once, so there may be
/// several solutions. The one chosen left the source no earlier than the previous tick's sound did.
void History::find_emissions(const Poses& listener, const Surroundings& surroundings,
                             Series<double>& delays, MotionSeries& motion) const {
  constexpr double kRounding = 1e-6;  // seconds; well above the solver's error
  const double speed = surroundings.world.number(al::Attribute::speed_of_sound);
  solve(listener, speed, acoustics::kMaxTravelSeconds, delays, motion);
  // Without automation the source stands still between changes, so there is only one solution.
  if (!arrived_.is_automated()) return;
  // Usually the emission times never go back from tick to tick. That is quick to see for all ticks
  // at once. The loop below then checks only the first pose, against the previous call's last tick.
  const auto any_goes_back = [&] {
    std::int64_t steps_back = 0;
    for (int i = 1; i < listener.count; ++i)
      steps_back +=
          listener.seconds[i] - delays[i] < listener.seconds[i - 1] - delays[i - 1] - kRounding ? 1
                                                                                                : 0;
    return steps_back > 0;
  };
  for (int i = 0; i < listener.count; ++i) {
    if (i == 1 && listener.are_ticks && !simd::vectorized(any_goes_back)) return;
    const double before = listener.are_ticks && i > 0
                              ? listener.seconds[i - 1] - delays[i - 1]
                              : played_.before(surroundings.frame_at(listener.seconds[i]));
    if (listener.seconds[i] - delays[i] < before - kRounding)
      find_emission_after(before - kRounding, listener, i, speed, delays, motion);
  }
}

/// Replaces the solution for one instant by one that left the source at or after the time
/// `earliest`. It changes nothing if the listener has outrun the sound that left then.
void History::find_emission_after(double earliest, const Poses& listener, int instant,
                                  double speed_of_sound, Series<double>& delays,
                                  MotionSeries& motion) const {
  Poses pose;
  pose.take(listener, instant, 1);
  MotionSeries origin;
  find_motion({earliest}, 1, origin);
  const Vec3 ear = arrived_.flag(al::Attribute::relative) ? Vec3{} : pose.position[0];
  const double longest = pose.seconds[0] - earliest;
  if (length(origin.value[0] - ear) > longest * speed_of_sound) return;
  Series<double> delay;
  solve(pose, speed_of_sound, longest, delay, origin);
  delays[instant] = delay[0];
  motion.set(instant, origin[0]);
}

void History::note_played(Frame first, int count, const Poses& listener, const HeardSeries& heard) {
  if (arrived_.is_automated()) played_.note(first, count, listener.seconds, heard.delay);
}

void History::hear(const Poses& listener, Travel travel, const Surroundings& surroundings,
                   HeardSeries& heard) {
  MotionSeries motion;
  if (travel == Travel::delayed) {
    find_emissions(listener, surroundings, heard.delay, motion);
  } else {
    std::fill_n(heard.delay.begin(), listener.count, 0);
    find_motion(listener.seconds, listener.count, motion);
  }
  // All instants are worked out in one call, unless an attribute other than the position is
  // automated and so differs between them. In the two names below, "path" is the source's motion.
  const int together = arrived_.automates_more_than_path() ? 1 : listener.count;
  for (int first = 0; first < listener.count; first += together) {
    const Instants instants{first, together};
    arrived_.move_all_but_path_to(listener.seconds[first] - heard.delay[first]);
    // A velocity that has a value of its own decides the Doppler shift, as in OpenAL.
    if (!arrived_.velocity_follows_position()) {
      const Vec3 velocity =
          geometry_->mirror.image_of_vector(arrived_.vector(al::Attribute::velocity));
      for (int i = first; i < instants.end(); ++i) motion.rate.set(i, velocity);
    }
    propagation::hear({arrived_, motion, *geometry_, travel}, listener, surroundings, instants,
                      heard);
  }
  if (arrived_.has_fader()) apply_fader(arrived_, listener, heard);
}

History History::as_of(Frame frame) const {
  History then = *this;
  then.forget_played();
  then.arrive_until(frame);
  return then;
}

}  // namespace earshot::propagation
