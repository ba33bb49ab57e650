#pragma once

#include <array>

#include "dsp/kernels.h"
#include "dsp/loss_filters.h"
#include "sound/interpolation.h"

namespace earshot::mixer {

/// How a voice's channels reach the channels of the output.
enum class Routing {
  spatialised,  ///< mixed to mono, and heard from a direction
  folded,       ///< channel by channel, folded down where the output lacks one
  direct,       ///< channel by channel, dropped where the output lacks one
  angled,       ///< a stereo pair, from two azimuths
  field,        ///< as an ambisonic sound field
};

/// Stands for a microphone's index where a voice is panned over all the output's channels.
inline constexpr int kAllChannels = -1;

/// What the path from a source to the listener does to a voice, besides its gain. A null filter is
/// not applied.
struct Transmission {
  const dsp::BlockFilter* walls = nullptr;
  const dsp::LossFilters* air = nullptr;
  int microphone = kAllChannels;  ///< the index of the microphone at which the path ends
  bool is_heard = true;           ///< if false, the voice only feeds effects and late reverberation

  friend bool operator==(const Transmission&, const Transmission&) = default;
};

/// The settings of a voice that cannot change while it plays.
struct VoiceMode {
  sound::Interpolation interpolation = sound::Interpolation::sinc;
  Routing routing = Routing::spatialised;
  std::array<double, 2> azimuths{};  ///< for `angled`, in radians
  Transmission transmission{};

  friend bool operator==(const VoiceMode&, const VoiceMode&) = default;
};

}  // namespace earshot::mixer
