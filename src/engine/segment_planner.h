#pragma once

#include "math/bend.h"
#include "mixer/voice.h"
#include "propagation/history.h"

namespace earshot::engine {

/// Turns what is heard at the ends of ticks into a voice's segments.
class SegmentPlanner {
 public:
  /// Starts a voice whose sample rate is `rate_ratio` times the output's, at `heard[0]`.
  /// Returns its step.
  double start(const propagation::HeardSeries& heard, double rate_ratio);

  /// Sets the steps of `segments`, whose ends are the instants of `heard` and `listener`. Where
  /// `history` is given, the sound is delayed, and is held to its emission times if it can be.
  void plan(const propagation::HeardSeries& heard, const propagation::Poses& listener,
            propagation::History* history, const propagation::Surroundings& surroundings,
            mixer::Segments& segments);

 private:
  void plan_steps(const propagation::HeardSeries& heard, const propagation::Poses& listener,
                  propagation::History* history, const propagation::Surroundings& surroundings,
                  mixer::Segments& segments);

  double rate_ratio_ = 1;
  propagation::Heard last_;
  Bend<double> step_bend_;
};

}  // namespace earshot::engine
