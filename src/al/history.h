#pragma once

#include <vector>

#include "al/hearing.h"

namespace earshot::al {

/// How a source's sound gets to the listener.
enum class Passage { unplaced, instant, delayed };

/// A source's attributes as they reach the listener: those that have arrived, and the changes that
/// are still on their way. A change is dropped once it has arrived, which bounds the memory.
class History {
 public:
  /// Notes a change made at `frame`. Frames never go backwards.
  void record(Frame frame, Attribute attribute, const Setting& setting);

  /// Lets the changes made up to and at `frame` arrive.
  void arrive_until(Frame frame);

  /// Lets the changes arrive that were made before the sound heard at `frame` left.
  void catch_up(Frame frame, Passage passage, const Surroundings& surroundings);

  /// Re-initialises the delay: the source has always been on its newest path.
  void forget_path();

  /// What is heard at each pose, going by the changes that have arrived.
  void hear(const Poses& listener, Passage passage, const Surroundings& surroundings,
            HeardSeries& heard);

  /// Whether the Doppler ratio is the derivative of the emission time, as it is in physics. For a
  /// relative source that also takes a listener at rest.
  [[nodiscard]] bool is_physical(const Surroundings& surroundings) const;
  [[nodiscard]] bool is_relative() const { return arrived_.flag(Attribute::relative); }

  /// Whether the travel time may have jumped since the last call.
  bool take_jump(const Surroundings& surroundings);

  /// A copy with the changes up to `frame` and none after it, to look ahead with.
  [[nodiscard]] History as_of(Frame frame) const;

  [[nodiscard]] bool has_changes() const { return next_ < changes_.size(); }

 private:
  struct Change {
    Frame frame;
    Attribute attribute;
    Setting setting;
  };

  void apply(const Change& change);
  void find_emissions(const Poses& listener, const Surroundings& surroundings,
                      Series<double>& delays, MotionSeries& path) const;

  Properties arrived_;
  std::vector<Change> changes_;
  std::size_t next_ = 0;  ///< the first change that is still on its way
  bool jumped_ = false;
  std::uint64_t upheavals_ = 0;
};

}  // namespace earshot::al
