#pragma once

#include "spatial/hrtf/ear_responses.h"

namespace earshot::spatial {

inline constexpr double kDecoderSeconds = 0.012;
/// Until the mean onset: room for the nearer ear, and for what rings before it.
inline constexpr double kDecoderLatencySeconds = 0.0011;

/// The responses, at the set's rate, of each channel of an AmbiX field; see AmbisonicHrtf.
std::vector<EarSamples> fit_decoder(const HrirSet& set, int order);

}  // namespace earshot::spatial
