#pragma once

#include "dsp/delay_line.h"
#include "dsp/loss_filters.h"
#include "mixer/spatialiser.h"

namespace earshot::mixer {

/// Applies air absorption to one voice, along a path whose length may change. The absorption is an
/// FIR filter whose taps depend on that length. The length is given once for each segment, which is
/// the frames up to the next control tick (64 at most).
class AirFilter {
 public:
  /// `air` must outlive this.
  AirFilter(const dsp::LossFilters& air, double meters, std::pmr::memory_resource* memory)
      : air_(&air), past_(air.most_taps(), memory), meters_{meters, meters} {}

  /// Filters the frames of `stretch`, which are either new segments, with a plan that gives the
  /// path's length at the end of each, or a piece of the current segment. `out` may be `signal`.
  void process(const float* signal, const Spatialiser::Stretch& stretch, Workspace& workspace,
               float* out);

  /// Freezes the path's length at its value at frame `index` of the current segment, or at the
  /// segment's end if `at_end`.
  void hold(int index, bool at_end);

 private:
  const dsp::LossFilters* air_;
  dsp::DelayLine past_;           ///< the recent input
  std::array<double, 2> meters_;  ///< the path's length at the segment's beginning and end
  int segment_frames_ = 1;
};

}  // namespace earshot::mixer
