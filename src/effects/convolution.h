#pragma once

#include <memory>

#include "effects/effect.h"

namespace earshot::effects {

/// Convolves with `parameters.response`, with no latency; with none it is silent. One channel has
/// no direction, and several go where those of a sound go. `set` keeps the response, as another
/// needs other memory. Throws std::invalid_argument for more than Effect::kMostChannels.
std::unique_ptr<Effect> make_convolution(const Parameters& parameters, const dsp::Kernels& kernels);

}  // namespace earshot::effects
