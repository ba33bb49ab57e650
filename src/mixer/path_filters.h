#pragma once

#include <optional>

#include "dsp/block_filter.h"
#include "mixer/air_filter.h"
#include "mixer/linear_gain.h"
#include "mixer/spatialiser.h"

namespace earshot::mixer {

/// The filters of a spatialised voice's path to the listener: air absorption, and reflection from
/// walls. It also sends the voice to the room's late reverberation, the tail.
class PathFilters {
 public:
  static bool are_needed(const Transmission& transmission, const Aims& aims) {
    return transmission.walls != nullptr || transmission.air != nullptr || aims.tail != kNoTail;
  }

  /// The filters start as at the first instant of `aims`.
  PathFilters(const Transmission& transmission, const Aims& aims, int rate,
              std::pmr::memory_resource* memory);

  /// Returns the filtered signal: `signal` itself if the path has no filter, and otherwise
  /// `scratch`. The two may be the same buffer. If `for_tail` is not null, it is sent to the tail
  /// in place of `signal`, and is overwritten.
  const float* process(const float* signal, float* for_tail, const Spatialiser::Stretch& stretch,
                       Output& output, float* scratch);

  /// Freezes the path's length and the send's gain. They keep their values from frame `index` of
  /// the current segment, or from its end if `at_end`. A segment is the frames between two control
  /// ticks. The gain is multiplied by `fade` from there on.
  void hold(int index, bool at_end, const dsp::Ramp& fade);

  /// The length of the filters' ring-out once the signal has ended.
  [[nodiscard]] int ring_frames() const { return ring_frames_; }

 private:
  void send(const float* signal, const Spatialiser::Stretch& stretch, Output& output);

  const dsp::BlockFilter* walls_;
  dsp::BlockFilterState wall_state_;
  std::optional<AirFilter> air_;
  std::optional<AirFilter> tail_air_;  ///< filters `for_tail`, once that has been given
  int tail_;                           ///< the index of the tail that is fed, or kNoTail
  LinearGain tail_gain_;
  int ring_frames_ = 0;
};

}  // namespace earshot::mixer
