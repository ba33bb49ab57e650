#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "math/frame.h"

namespace earshot::audiofile {

/// The order and scaling of a sound field's channels: ACN with SN3D, or Furse-Malham.
enum class Ambisonics { none, ambix, fuma };

/// How many roles a WAV file can give to its channels.
inline constexpr int kRoleCount = 18;

struct Loop {
  Frame begin = 0;
  Frame end = kNever;  ///< after its last frame; kNever for the end of the sound
  bool goes_forward = true;
};

/// The roles of channels that lie in the order of a mask's bits.
inline std::vector<std::uint32_t> roles_in(std::uint64_t mask) {
  std::vector<std::uint32_t> roles;
  for (int bit = 0; bit < kRoleCount; ++bit) {
    if ((mask >> bit & 1) != 0) roles.push_back(1U << bit);
  }
  return roles;
}

/// What a file says about its sound.
struct Labels {
  /// The role of each channel, as a bit of sound::Role; empty if the file does not say.
  std::vector<std::uint32_t> roles;
  Ambisonics ambisonics = Ambisonics::none;
  std::optional<Loop> loop{};
  /// A tag for a loop point that holds neither a whole number of frames nor a time, if there is
  /// one.
  std::string unclear_loop_tag{};
};

}  // namespace earshot::audiofile
