#pragma once

#include <array>

#include "sound/interpolation.h"

namespace earshot::mixer {

/// How a voice is to reach the output.
enum class Routing {
  placed,  ///< as one channel, from a direction
  folded,  ///< channel by channel, folded down where the output lacks one
  direct,  ///< channel by channel, dropped where the output lacks one
  angled,  ///< a stereo pair, from two azimuths
  field,   ///< as a sound field
};

/// What a voice keeps for as long as it lives.
struct VoiceMode {
  sound::Interpolation interpolation = sound::Interpolation::sinc;
  Routing routing = Routing::placed;
  std::array<double, 2> azimuths{};  ///< for `angled`, in radians

  friend bool operator==(const VoiceMode&, const VoiceMode&) = default;
};

}  // namespace earshot::mixer
