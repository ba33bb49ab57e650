#pragma once

namespace earshot::sound {

/// How a sound is read between its frames.
enum class Interpolation { linear, cubic, sinc };

}  // namespace earshot::sound
