#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "dsp/sinc_filter.h"
#include "spatial/hrtf/hrir_set.h"

namespace earshot::spatial {

/// An impulse response for the left ear and one for the right.
using EarSamples = std::array<std::vector<float>, 2>;

/// The pair of impulse responses of one feed. A feed is a signal into which many voices are mixed
/// with plain gains, and which is then convolved once for them all. The `exact` and `ambisonic`
/// binaural methods work in this way.
struct EarResponses {
  EarSamples samples;  ///< empty if they are designed when needed, so get them with Hrtf::read
  /// Feeds are summed in order of rank. A rank does not depend on when the responses were designed,
  /// so neither does the rounding of the sum.
  std::uint64_t rank = 0;
  int index = 0;  ///< a small number, unique within one Hrtf
};

/// Resamples a response from `from_rate` to `rate`, keeping its frequency response. Returns the
/// first `frames` frames, with the response's delay included, multiplied by `gain`.
std::vector<float> response_at_rate(const HrirSet::Response& response, int from_rate, int rate,
                                    double gain, int frames, dsp::SincBank& filters);

}  // namespace earshot::spatial
