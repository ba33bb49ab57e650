#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "dsp/sinc_filter.h"
#include "spatial/hrtf/hrir_set.h"

namespace earshot::spatial {

using EarSamples = std::array<std::vector<float>, 2>;

/// What the two ears get of a signal that voices feed, and that is convolved once for them all.
struct EarResponses {
  EarSamples samples;  ///< as long as any others of the same Hrtf
  /// Sums go in the order of this, which does not depend on when the responses were designed.
  std::uint64_t rank = 0;
  int index = 0;  ///< small, and not that of any others of the same Hrtf
};

/// The first `frames` frames at `rate` of a response at `from_rate`, with the same frequency
/// response, times `gain`.
std::vector<float> response_at_rate(const HrirSet::Response& response, int from_rate, int rate,
                                    double gain, int frames, dsp::SincBank& filters);

}  // namespace earshot::spatial
