#pragma once

#include <list>

#include "al/hearing.h"

namespace earshot::al {

/// A source's attributes as they reach the listener: those that have arrived, and the changes that
/// are still on their way. A change is dropped once it has arrived, which bounds the memory.
class History {
 public:
  /// Notes a change made at `frame`. Frames never go backwards.
  void record(Frame frame, Attribute attribute, const Setting& setting);

  /// Lets the changes made up to and at `frame` arrive.
  void arrive_until(Frame frame);

  /// Lets the changes arrive that were made before the sound now heard, at `frame`, left.
  void catch_up(Frame frame, bool delayed, const Surroundings& surroundings);

  /// Re-initialises the delay: the source has always been on its newest path.
  void forget_path();

  /// What is heard at `frame`, going by the changes that have arrived.
  Heard hear(Frame frame, const Pose& listener, bool delayed, const Surroundings& surroundings);
  Heard hear_unplaced(Frame frame, const Pose& listener, const Surroundings& surroundings);

  /// Whether the Doppler ratio is the derivative of the emission time, as it is in physics, and
  /// nothing has jumped since the last call.
  bool take_physical(const Pose& listener, const Surroundings& surroundings);

  /// A copy with the changes up to `frame` and none after it, to look ahead with.
  [[nodiscard]] History as_of(Frame frame) const;

  /// Tells the next `hear` that its sound has travelled about this long.
  void expect_delay(double seconds);

  [[nodiscard]] bool has_changes() const { return !in_flight_.empty(); }

 private:
  struct Change {
    Frame frame;
    Attribute attribute;
    Setting setting;
  };

  void apply(const Change& change);
  Motion solve(Frame frame, const Vec3& listener, const Surroundings& surroundings);

  Properties arrived_;
  std::list<Change> in_flight_;
  double delay_ = 0;       ///< seconds, as last solved
  double delay_rate_ = 0;  ///< its change for each frame, to guess the next from
  Frame solved_at_ = -1;
  bool jumped_ = false;
  std::uint64_t upheavals_ = 0;
};

}  // namespace earshot::al
