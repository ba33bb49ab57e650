#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "math/frame.h"

namespace earshot::audiofile {

/// The convention of an ambisonic file's channels: AmbiX (ACN order, SN3D), or Furse-Malham.
enum class Ambisonics { none, ambix, fuma };

/// How many speaker positions a WAV file's channel mask can name.
inline constexpr int kRoleCount = 18;

/// Loop points that are stored in a sound file, in frames.
struct Loop {
  Frame begin = 0;
  Frame end = kNever;        ///< one past its last frame; kNever for the end of the sound
  bool goes_forward = true;  ///< false for a backward or alternating loop
};

/// Splits a channel mask into one bit for each channel, in the channels' order.
inline std::vector<std::uint32_t> roles_in(std::uint64_t mask) {
  std::vector<std::uint32_t> roles;
  for (int bit = 0; bit < kRoleCount; ++bit) {
    if ((mask >> bit & 1) != 0) roles.push_back(1U << bit);
  }
  return roles;
}

/// A sound file's metadata: what its channels are for, and where it loops.
struct Labels {
  /// The speaker of each channel, as a bit of sound::Role; empty if the file does not say.
  std::vector<std::uint32_t> roles;
  Ambisonics ambisonics = Ambisonics::none;
  std::optional<Loop> loop{};
  /// A loop tag whose value is neither a whole number of frames nor a time, kept for a warning.
  /// Empty if there is none.
  std::string unclear_loop_tag{};
};

}  // namespace earshot::audiofile
