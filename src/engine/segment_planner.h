#pragma once

#include "math/bend.h"
#include "mixer/voice.h"
#include "propagation/history.h"

namespace earshot::engine {

/// Works out a voice's playback speed from the pitch and Doppler shift that are heard. The speed is
/// called a step: the number of the sound's frames that pass in one frame of output. Steps are
/// planned for segments. A segment is the frames up to the next tick, and ticks are 64 frames
/// apart.
class SegmentPlanner {
 public:
  /// Starts a voice from `heard[0]`, and returns its first step. `rate_ratio` is the sound's sample
  /// rate over the output's.
  double start(const propagation::HeardSeries& heard, double rate_ratio);

  /// Sets the steps of `segments`, which end at the instants of `heard` and `listener`: the step at
  /// each segment's end, and its mean step. `history` is null unless the sound has distance delay.
  /// If it has, and the Doppler shift is just what the motion causes, the mean steps come from the
  /// times at which the sound left the source. The playback position then cannot drift from the
  /// delay.
  void plan(const propagation::HeardSeries& heard, const propagation::Poses& listener,
            propagation::History* history, const propagation::Surroundings& surroundings,
            mixer::Segments& segments);

  /// As `plan`, for one segment of a whole tick and a sound without distance delay.
  void plan_tick(double pitch, double doppler, mixer::Segments& segment);

 private:
  /// What the steps depend on, at one instant.
  struct Speed {
    double pitch = 1;
    double doppler = 1;
    double delay = 0;
  };

  void estimate_steps(const Series<double>& pitches, const Series<double>& dopplers, int count,
                      mixer::Segments& segments);
  void plan_steps(const propagation::HeardSeries& heard, const propagation::Poses& listener,
                  propagation::History* history, const propagation::Surroundings& surroundings,
                  int count, mixer::Segments& segments);

  double rate_ratio_ = 1;
  Speed last_;              ///< at the end of the previous segment
  Bend<double> step_bend_;  ///< estimates the step's curvature
};

}  // namespace earshot::engine
