#pragma once

#include <memory>

#include "effects/effect.h"

namespace earshot::effects {

/// Whether a response can have this many channels: 1 has no direction, 2 are left and right, and
/// 4, 9 or 16 are an AmbiX sound field.
constexpr bool is_response_channel_count(int channels) {
  return channels == 1 || channels == 2 || channels == 4 || channels == 9 || channels == 16;
}

/// Convolves with `parameters.response`, with no latency; with none it is silent. `set` keeps the
/// response, as another needs other memory. Throws std::invalid_argument for other channel counts.
std::unique_ptr<Effect> make_convolution(const Parameters& parameters, const dsp::Kernels& kernels);

}  // namespace earshot::effects
