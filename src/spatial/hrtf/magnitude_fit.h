#pragma once

#include "spatial/hrtf/ear_responses.h"

/// Designs the filters that turn an ambisonic sound field into the two ears' signals, from a set of
/// measured head-related impulse responses.
namespace earshot::spatial {

/// The length of the decoder's impulse responses.
inline constexpr double kDecoderSeconds = 0.012;
/// The time of the responses' mean onset. It leaves room for the nearer ear, which hears a sound
/// earlier, and for ringing before that.
inline constexpr double kDecoderLatencySeconds = 0.0011;

/// Designs a binaural decoder for ambisonics by magnitude least squares (MagLS; see AmbisonicHrtf).
/// Returns a pair of impulse responses, at the set's rate, for each AmbiX channel of `order`.
std::vector<EarSamples> fit_decoder(const HrirSet& set, int order);

}  // namespace earshot::spatial
