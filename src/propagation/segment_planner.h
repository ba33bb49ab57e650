#pragma once

#include "math/bend.h"
#include "mixer/voice.h"
#include "propagation/history.h"

namespace earshot::propagation {

/// Turns what is heard at the ends of ticks into a voice's segments.
class SegmentPlanner {
 public:
  /// Starts a voice whose sample rate is `rate_ratio` times the output's, at `heard[0]`.
  /// Returns its step.
  double start(const HeardSeries& heard, double rate_ratio);

  /// Sets the steps of `segments`, whose ends are the instants of `heard` and `listener`. Where
  /// `history` is given, the sound is delayed, and is held to its emission times if it can be.
  void plan(const HeardSeries& heard, const Poses& listener, History* history,
            const Surroundings& surroundings, mixer::Segments& segments);

 private:
  double rate_ratio_ = 1;
  Heard last_;
  Bend<double> step_bend_;
};

}  // namespace earshot::propagation
