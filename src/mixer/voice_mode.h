#pragma once

#include <array>

#include "dsp/kernels.h"
#include "dsp/loss_filters.h"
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

/// In place of a microphone's index: the voice is placed on the whole layout.
inline constexpr int kAllChannels = -1;

/// What the way from a source to the listener does to a voice, besides its gain.
struct Transmission {
  const dsp::BlockFilter* walls = nullptr;
  const dsp::LossFilters* air = nullptr;
  int microphone = kAllChannels;
  bool is_heard = true;  ///< otherwise the voice only feeds effects and tails

  friend bool operator==(const Transmission&, const Transmission&) = default;
};

/// What a voice keeps for as long as it lives.
struct VoiceMode {
  sound::Interpolation interpolation = sound::Interpolation::sinc;
  Routing routing = Routing::placed;
  std::array<double, 2> azimuths{};  ///< for `angled`, in radians
  Transmission transmission{};

  friend bool operator==(const VoiceMode&, const VoiceMode&) = default;
};

}  // namespace earshot::mixer
