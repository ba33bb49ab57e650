#pragma once

#include "al/properties.h"
#include "mixer/voice_mode.h"
#include "sound/playlist.h"

namespace earshot::engine {

/// The attributes of a source that choose what kind of voice plays it. Unlike other attributes,
/// they take effect at once, without distance delay.
struct VoiceOptions {
  enum class Spatialize { never, always, if_mono };
  /// Whether channels go straight to their speakers (AL_SOFT_direct_channels), and what becomes of
  /// a channel for which the output has none.
  enum class Direct { off, drop_unmatched, remix_unmatched };

  sound::Interpolation interpolation = sound::Interpolation::sinc;
  Spatialize spatialize = Spatialize::if_mono;
  Direct direct_channels = Direct::off;
  bool delayed = false;  ///< whether distance delay is on
  /// The directions of a stereo sound's left and right channels, in radians to the left of ahead.
  std::array<double, 2> azimuths{al::kStereoAngle, -al::kStereoAngle};

  /// Whether a change of `attribute` can change the options.
  static constexpr bool depend_on(al::Attribute attribute) {
    return attribute == al::Attribute::resampler || attribute == al::Attribute::spatialize ||
           attribute == al::Attribute::direct_channels ||
           attribute == al::Attribute::distance_model || attribute == al::Attribute::left_angle ||
           attribute == al::Attribute::right_angle;
  }

  static VoiceOptions of(const al::Properties& source, bool is_delayed) {
    return {static_cast<sound::Interpolation>(source.number(al::Attribute::resampler)),
            static_cast<Spatialize>(source.number(al::Attribute::spatialize)),
            static_cast<Direct>(source.number(al::Attribute::direct_channels)),
            is_delayed,
            {source.number(al::Attribute::left_angle), source.number(al::Attribute::right_angle)}};
  }

  /// How a playlist is resampled and routed to the output. The routing depends on its channels.
  [[nodiscard]] mixer::VoiceMode mode_for(const sound::Playlist& playlist) const {
    using enum mixer::Routing;
    const sound::ChannelSet& channels = playlist.channels();
    if (channels.count == 1)
      return {interpolation, spatialize == Spatialize::never ? folded : spatialised};
    if (channels.mask == sound::kMaskField) return {interpolation, field};
    if (direct_channels != Direct::off)
      return {interpolation, direct_channels == Direct::drop_unmatched ? direct : folded};
    if (spatialize == Spatialize::always) return {interpolation, spatialised};
    if (channels.roles() != sound::kMaskStereo || azimuths == VoiceOptions{}.azimuths)
      return {interpolation, folded};
    return {interpolation, angled, azimuths};
  }

  /// Whether the playlist is heard as one channel from the source's position.
  [[nodiscard]] bool spatialises(const sound::Playlist& playlist) const {
    return mode_for(playlist).routing == mixer::Routing::spatialised;
  }
};

}  // namespace earshot::engine
