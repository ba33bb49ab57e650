#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "math/vec3.h"

namespace earshot::sound {

/// The channel roles of WAV files, as bits. Channels lie in the order of their bits.
enum Role : std::uint32_t {
  kFrontLeft = 0x1,
  kFrontRight = 0x2,
  kFrontCenter = 0x4,
  kLowFrequency = 0x8,
  kBackLeft = 0x10,
  kBackRight = 0x20,
  kBackCenter = 0x100,
  kSideLeft = 0x200,
  kSideRight = 0x400,
};

inline constexpr std::uint32_t kMaskStereo = kFrontLeft | kFrontRight;
inline constexpr std::uint32_t kMaskBack = kBackLeft | kBackRight;
inline constexpr std::uint32_t kMaskSide = kSideLeft | kSideRight;
inline constexpr std::uint32_t kMaskFront = kMaskStereo | kFrontCenter | kLowFrequency;
inline constexpr std::uint32_t kMaskQuad = kMaskStereo | kMaskBack;
inline constexpr std::uint32_t kMask51 = kMaskFront | kMaskBack;
inline constexpr std::uint32_t kMask61 = kMaskFront | kBackCenter | kMaskSide;
inline constexpr std::uint32_t kMask71 = kMask51 | kMaskSide;
inline constexpr std::uint32_t kMask714 = kMask71 | 0x2D000;

/// In place of roles: the channels are an AmbiX sound field of 4, 9 or 16.
inline constexpr std::uint32_t kMaskField = 0x80000000;

inline constexpr int kMaxChannels = 64;

/// The channels of a sound.
struct ChannelSet {
  int count = 1;
  std::uint32_t mask = 0;  ///< 0 if the sound does not say what its channels are for

  /// `mask`, or else the usual one for the count; 0 if there is none.
  [[nodiscard]] std::uint32_t roles() const;

  friend bool operator==(const ChannelSet& a, const ChannelSet& b) {
    return a.count == b.count && a.roles() == b.roles();
  }
};

struct Speaker {
  std::optional<Vec3> direction;  ///< of length 1; empty for low-frequency effects
  std::uint32_t role = 0;         ///< 0 in a custom layout
};

/// The speaker of a mask's channel `index`, at its angle in ITU-R BS.2051; empty past the last.
std::optional<Speaker> speaker_of(std::uint32_t mask, int index);

/// All of them.
std::vector<Speaker> speakers_of(std::uint32_t mask);

}  // namespace earshot::sound
