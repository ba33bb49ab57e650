#pragma once

#include "acoustics/room.h"
#include "mixer/voice_mode.h"

namespace earshot::propagation {

/// The way that a path takes: from the source or its image, to the listener or a microphone. A
/// source that is relative has no image, and one that has no place has only the main path.
struct Geometry {
  acoustics::Mirror mirror{};
  double gain = 1;
  Vec3 ear{};                          ///< the microphone's place in the listener's frame
  mixer::Transmission transmission{};  ///< of a placed sound
  bool plays_unspatialised = true;

  [[nodiscard]] bool has_microphone() const {
    return transmission.microphone != mixer::kAllChannels;
  }

  /// The main path is the one that is traced, and that feeds effects and tails.
  [[nodiscard]] bool is_main() const { return mirror.is_identity() && !has_microphone(); }
};

}  // namespace earshot::propagation
