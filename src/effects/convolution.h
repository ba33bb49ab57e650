#pragma once

#include <memory>

#include "effects/effect.h"

namespace earshot::effects {

/// Makes an effect that convolves its input with the impulse response `parameters.response`, with
/// no latency. Without a response it is silent. A mono response has no direction; the channels of
/// any other are routed as the channels of a sound are.
///
/// Effect::set does not change the response, because a new one would need an allocation. The caller
/// must check that the response has at most Effect::kMostChannels, or this throws
/// std::invalid_argument.
std::unique_ptr<Effect> make_convolution(const Parameters& parameters, const dsp::Kernels& kernels);

}  // namespace earshot::effects
