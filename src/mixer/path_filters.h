#pragma once

#include <optional>

#include "dsp/block_filter.h"
#include "mixer/air_filter.h"
#include "mixer/linear_gain.h"
#include "mixer/placement.h"

namespace earshot::mixer {

/// What walls and air do to a placed voice, and its send to a room's tail.
class PathFilters {
 public:
  static bool are_needed(const Transmission& transmission, const Aims& aims) {
    return transmission.walls != nullptr || transmission.air != nullptr || aims.tail != kNoTail;
  }

  /// They start at the first instant of `aims`.
  PathFilters(const Transmission& transmission, const Aims& aims, int rate,
              std::pmr::memory_resource* memory);

  /// Returns the filtered signal: in `scratch`, which may be `signal`, unless nothing changes it.
  /// Unless `for_tail` is null, the tail is sent that in place of `signal`; it is overwritten.
  const float* process(const float* signal, float* for_tail, const Placement::Stretch& stretch,
                       Output& output, float* scratch);

  /// As Placement::hold.
  void hold(int index, bool at_end, const dsp::Ramp& fade);

  /// For how many frames they ring once the signal has ended.
  [[nodiscard]] int ring_frames() const { return ring_frames_; }

 private:
  void send(const float* signal, const Placement::Stretch& stretch, Output& output);

  const dsp::BlockFilter* walls_;
  dsp::BlockFilterState wall_state_;
  std::optional<AirFilter> air_;
  std::optional<AirFilter> tail_air_;  ///< once the tail has had a signal of its own
  int tail_;
  LinearGain tail_gain_;
  int ring_frames_ = 0;
};

}  // namespace earshot::mixer
