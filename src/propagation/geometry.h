#pragma once

#include "acoustics/room.h"
#include "mixer/voice_mode.h"

namespace earshot::propagation {

/// The route of one path. It runs from the source or an image source, to the listener or a
/// microphone. An image source is the source's mirror image in a room's walls. A listener-relative
/// source has no image sources, and an unspatialised sound is heard only over the main path; see
/// `is_main`.
struct Geometry {
  acoustics::Mirror mirror{};  ///< maps the source to the image source
  double gain = 1;             ///< the walls' gain, if it is equal at all frequencies
  Vec3 ear{};                  ///< the microphone's position, in the listener's coordinates
  /// The walls' and the air's filters, for a spatialised sound.
  mixer::Transmission transmission{};
  bool plays_unspatialised = true;  ///< whether an unspatialised sound is heard over this path
  /// Whether this path is not heard, but carries the sound into the source's traced tail, which is
  /// its own late reverberation. It has no delay and no Doppler shift.
  bool feeds_traced_tail = false;

  [[nodiscard]] bool has_microphone() const {
    return transmission.microphone != mixer::kAllChannels;
  }

  /// Whether this is the main path: the direct one to the listener. Only that path feeds effect
  /// slots and a room's shared tail. It is also the only path in a trace, the table of
  /// what was heard of each source.
  [[nodiscard]] bool is_main() const {
    return mirror.is_identity() && !has_microphone() && !feeds_traced_tail;
  }
};

}  // namespace earshot::propagation
