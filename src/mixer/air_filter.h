#pragma once

#include "dsp/delay_line.h"
#include "dsp/loss_filters.h"
#include "mixer/spatialiser.h"

namespace earshot::mixer {

/// Applies air absorption to one voice, along a path whose length may change.
class AirFilter {
 public:
  /// `air` must outlive this.
  AirFilter(const dsp::LossFilters& air, double meters, std::pmr::memory_resource* memory)
      : air_(&air), past_(air.most_taps(), memory), meters_{meters, meters} {}

  /// Filters the frames of `stretch`. `out` may be `signal`.
  void process(const float* signal, const Spatialiser::Stretch& stretch, Workspace& workspace,
               float* out);

  /// Freezes the path's length, as Spatialiser::hold freezes gains.
  void hold(int index, bool at_end);

 private:
  const dsp::LossFilters* air_;
  dsp::DelayLine past_;
  std::array<double, 2> meters_;  ///< at the segment's beginning and end
  int segment_frames_ = 1;
};

}  // namespace earshot::mixer
