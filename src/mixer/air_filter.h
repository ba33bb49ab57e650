#pragma once

#include "dsp/delay_line.h"
#include "dsp/loss_filters.h"
#include "mixer/placement.h"

namespace earshot::mixer {

/// The loss in the air along one path, whose length may change.
class AirFilter {
 public:
  /// `air` must outlive this.
  AirFilter(const dsp::LossFilters& air, double meters, std::pmr::memory_resource* memory)
      : air_(&air), past_(air.most_taps(), memory), meters_{meters, meters} {}

  /// `out` may be `signal`.
  void process(const float* signal, const Placement::Stretch& stretch, Workspace& workspace,
               float* out);

  /// Keeps the length at the segment's frame `index` from now on.
  void hold(int index, bool at_end);

 private:
  const dsp::LossFilters* air_;
  dsp::DelayLine past_;
  std::array<double, 2> meters_;  ///< at the segment's beginning and end
  int segment_frames_ = 1;
};

}  // namespace earshot::mixer
