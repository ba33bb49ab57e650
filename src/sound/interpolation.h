#pragma once

namespace earshot::sound {

/// How a sound is read between its frames.
enum class Interpolation { linear, cubic, sinc, sinc_best };

}  // namespace earshot::sound
