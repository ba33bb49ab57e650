#pragma once

#include <span>
#include <vector>

#include "tracks/track.h"

namespace earshot::tracks {

/// The times from `from` up to `to`, in seconds.
struct TimeSpan {
  double from;
  double to;
};

/// A duck lowers one sound's gain for a while, so that another is heard over it. Its shape says how
/// far and how fast.
struct DuckShape {
  double gain;     ///< at full depth
  double attack;   ///< seconds from a gain of 1 to full depth
  double release;  ///< seconds from full depth to a gain of 1
};

/// The gain of one duck over time. Its depth runs from 0 to 1: it rises at a steady rate during
/// some spans of time, and falls at a steady rate outside them. The gain in dB is in proportion to
/// the depth.
class DuckEnvelope {
 public:
  /// `spans` must be in order, and must not overlap. The last may end at infinity.
  DuckEnvelope(const DuckShape& shape, std::span<const TimeSpan> spans);

  [[nodiscard]] double gain_at(double seconds) const;

 private:
  /// One span of time in which the depth rises.
  struct Dip {
    TimeSpan span;
    double first_depth;  ///< what is left of the previous dip at `span.from`
  };

  /// The depth at a time from the dip's beginning on, if no other dip has begun since.
  [[nodiscard]] double depth_at(const Dip& dip, double seconds) const;

  DuckShape shape_;
  double decibels_;  ///< at full depth
  std::vector<Dip> dips_;
};

/// A track of gain multiplied by some ducks.
Track ducked(Track gain, std::vector<DuckEnvelope> ducks);

}  // namespace earshot::tracks
