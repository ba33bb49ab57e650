#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "sound/channels.h"
#include "sound/interpolation.h"
#include "spatial/hrtf/hrtf.h"
#include "spatial/microphone.h"

namespace earshot::spatial {

/// What the output's channels are. `has_microphones` and `is_ambisonic`, below, rely on this order.
enum class Layout {
  mono,
  stereo,
  binaural,
  quad,
  surround51,
  surround61,
  surround71,
  surround714,
  ambix1,  ///< ambisonics of order 1, 2 and 3
  ambix2,
  ambix3,
  custom,      ///< any list of speakers
  ortf,        ///< a near-coincident pair of cardioid microphones
  ab,          ///< a spaced pair of omni microphones
  microphones  ///< any list of microphones
};

/// Describes the audio that a device renders: its rate, its channels, and how they are made.
struct OutputFormat {
  int rate = 48000;
  Layout layout = Layout::stereo;
  sound::Interpolation interpolation = sound::Interpolation::sinc;
  std::vector<sound::Speaker> speakers;  ///< for `custom`; at least one must have a direction
  std::shared_ptr<const Hrtf> hrtf;      ///< for `binaural`, made for this rate
  bool limiter = false;  ///< whether a peak limiter keeps the output within full scale
  std::vector<Microphone> microphones{};  ///< for `ortf`, `ab` and `microphones`

  /// The output's channels. Their mask, which has a bit for each standard speaker, is 0 for
  /// ambisonics and for lists of speakers or microphones.
  [[nodiscard]] sound::ChannelSet channel_set() const;
  [[nodiscard]] int channels() const { return channel_set().count; }
  /// The binaural method, or empty if the layout is not `binaural`.
  [[nodiscard]] std::optional<Binaural> binaural() const {
    if (layout != Layout::binaural) return std::nullopt;
    return hrtf ? hrtf->method() : Binaural::fitted;
  }
  [[nodiscard]] bool has_microphones() const { return layout >= Layout::ortf; }
  [[nodiscard]] bool is_ambisonic() const {
    return layout >= Layout::ambix1 && layout <= Layout::ambix3;
  }
};

}  // namespace earshot::spatial
