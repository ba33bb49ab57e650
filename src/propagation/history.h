#pragma once

#include <utility>

#include "propagation/emission_times.h"
#include "propagation/hearing.h"
#include "propagation/source_log.h"

namespace earshot::propagation {

/// A source's attributes as they reach the listener over one path: the values that have arrived,
/// and a cursor into the changes that are still in flight. With distance delay, a change is in
/// flight until the sound that left the source with it has reached the listener. From the source's
/// trajectory, a History solves for the emission time: when the sound that is heard at an instant
/// left the source.
class History {
 public:
  /// `changes` and `geometry` must outlive the history. `arrived` holds the attributes from before
  /// the first of `changes`.
  History(const Backlog<SentChange>& changes, const Geometry& geometry, al::Properties arrived)
      : changes_(&changes), geometry_(&geometry), arrived_(std::move(arrived)) {}

  /// Lets the changes made up to and at `frame` arrive.
  void arrive_until(Frame frame);

  /// Lets a change arrive that is not in `changes`. None of those may be in flight.
  void apply(al::Attribute attribute, const al::Setting& setting) {
    arrived_.set(attribute, setting);
    if (!shapes_trajectory(attribute)) return;
    jumped_ = true;
    played_.clear();
  }

  /// Finds when the sound that is heard at `frame` left the source, and lets the changes made by
  /// then arrive. Returns that sound's travel time in whole frames.
  Frame catch_up(Frame frame, Travel travel, const Surroundings& surroundings);

  /// Re-initialises the distance delay, as if the source had always been on its newest trajectory.
  /// Changes to the trajectory that are in flight arrive at once.
  void reset_delay();

  /// The fader is the gain of a scene's bus. It acts as sound is heard and is never in flight, so
  /// it is set here and not through `changes`.
  void set_fader(const al::Setting& fader) { arrived_.set(al::Attribute::fader, fader); }

  /// Works out what is heard at each of the listener's poses, from the changes that have arrived. A
  /// pose is a position and an orientation at one instant.
  void hear(const Poses& listener, Travel travel, const Surroundings& surroundings,
            HeardSeries& heard);

  /// Notes the first `count` instants of `heard` as played. They begin at the frame `first`, and
  /// are a tick of 64 frames apart. A source that has outrun its sound is heard from several
  /// positions at once, of which a voice plays one. These notes keep `hear` from going back to
  /// sound that is older than what has been played.
  void note_played(Frame first, int count, const Poses& listener, const HeardSeries& heard);
  void forget_played() { played_.clear(); }

  /// Whether the travel time may have jumped since the last call.
  bool take_jump(const Surroundings& surroundings) {
    const bool shared = std::exchange(jumps_seen_, surroundings.jumps) != surroundings.jumps;
    return std::exchange(jumped_, false) || shared;
  }

  /// A copy in which the changes up to `frame` have arrived, to look ahead with.
  [[nodiscard]] History as_of(Frame frame) const;

  [[nodiscard]] const al::Properties& arrived() const { return arrived_; }
  [[nodiscard]] const Geometry& geometry() const { return *geometry_; }

  /// The index of the first change that is still in flight.
  [[nodiscard]] std::int64_t cursor() const { return next_; }
  [[nodiscard]] bool has_changes() const { return next_ < changes_->end_index(); }
  /// The frame at which the first change in flight was made.
  [[nodiscard]] Frame next_change() const { return (*changes_)[next_].frame; }

 private:
  static bool shapes_trajectory(al::Attribute attribute) {
    return attribute == al::Attribute::position || attribute == al::Attribute::velocity ||
           attribute == al::Attribute::relative;
  }

  void find_motion(const Series<double>& seconds, int count, MotionSeries& motion) const;
  void solve(const Poses& listener, double speed_of_sound, double longest, Series<double>& delays,
             MotionSeries& motion) const;
  void find_emissions(const Poses& listener, const Surroundings& surroundings,
                      Series<double>& delays, MotionSeries& motion) const;
  void find_emission_after(double earliest, const Poses& listener, int instant,
                           double speed_of_sound, Series<double>& delays,
                           MotionSeries& motion) const;

  const Backlog<SentChange>* changes_;
  const Geometry* geometry_;
  std::int64_t next_ = 0;
  /// Changes to the trajectory before this index have arrived early, at a reset.
  std::int64_t reset_until_ = 0;
  bool jumped_ = false;           ///< whether the trajectory has changed since the last `take_jump`
  std::uint64_t jumps_seen_ = 0;  ///< Surroundings::jumps at the last `take_jump`
  al::Properties arrived_;
  EmissionTimes played_;  ///< see `note_played`
};

}  // namespace earshot::propagation
