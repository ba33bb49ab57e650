#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "math/vec3.h"

namespace earshot::sound {

/// The speaker that a channel is meant for, as a bit of a WAV file's channel mask
/// (WAVE_FORMAT_EXTENSIBLE). A sound's channels are in the order of their bits.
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
/// 7.1.4 adds the top front and the top back pair of speakers.
inline constexpr std::uint32_t kMask714 = kMask71 | 0x2D000;

/// A mask that names no speakers: the 4, 9 or 16 channels are an ambisonic sound field in AmbiX.
inline constexpr std::uint32_t kMaskField = 0x80000000;

inline constexpr int kMaxChannels = 64;

/// How many channels a sound has, and what each is for.
struct ChannelSet {
  int count = 1;
  std::uint32_t mask = 0;  ///< bits of Role, or kMaskField; 0 if the sound does not say

  /// `mask` if it is set, or else the usual mask for this many channels; 0 if none is usual.
  [[nodiscard]] std::uint32_t roles() const;

  friend bool operator==(const ChannelSet& a, const ChannelSet& b) {
    return a.count == b.count && a.roles() == b.roles();
  }
};

/// One loudspeaker of a layout.
struct Speaker {
  std::optional<Vec3> direction;  ///< a unit vector from the listener; empty for the LFE channel
  std::uint32_t role = 0;         ///< 0 in a custom layout
};

/// The speaker that channel `index` of a mask plays on, at its angle in ITU-R BS.2051. Empty if the
/// mask has no such channel.
std::optional<Speaker> speaker_of(std::uint32_t mask, int index);

/// The speakers of all the mask's channels, in order.
std::vector<Speaker> speakers_of(std::uint32_t mask);

}  // namespace earshot::sound
