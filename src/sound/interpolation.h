#pragma once

namespace earshot::sound {

/// How a resampler computes values between a sound's frames, from cheapest to most accurate.
enum class Interpolation { linear, cubic, sinc, sinc_best };

}  // namespace earshot::sound
