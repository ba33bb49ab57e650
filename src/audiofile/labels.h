#pragma once

#include <cstdint>
#include <vector>

namespace earshot::audiofile {

/// The order and scaling of a sound field's channels: ACN with SN3D, or Furse-Malham.
enum class Ambisonics { none, ambix, fuma };

/// What a file says about its sound.
struct Labels {
  /// The role of each channel, as a bit of sound::Role; empty if the file does not say.
  std::vector<std::uint32_t> roles;
  Ambisonics ambisonics = Ambisonics::none;
  bool has_loop = false;  ///< whether it marks a loop that is less than the whole sound
};

}  // namespace earshot::audiofile
