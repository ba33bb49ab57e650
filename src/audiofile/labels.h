#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "math/frame.h"

namespace earshot::audiofile {

/// The order and scaling of a sound field's channels: ACN with SN3D, or Furse-Malham.
enum class Ambisonics { none, ambix, fuma };

struct Loop {
  Frame begin = 0;
  Frame end = kNever;  ///< after its last frame; kNever for the end of the sound
  bool goes_forward = true;
};

/// What a file says about its sound.
struct Labels {
  /// The role of each channel, as a bit of sound::Role; empty if the file does not say.
  std::vector<std::uint32_t> roles;
  Ambisonics ambisonics = Ambisonics::none;
  std::optional<Loop> loop{};
};

}  // namespace earshot::audiofile
