#include "sound/channels.h"

#include <array>
#include <bit>

#include "math/portable.h"

namespace earshot::sound {
namespace {

struct Angles {
  double azimuth;
  double elevation;
};

/// The angles of the 18 speakers that a WAV file's mask can name, in degrees, indexed by the
/// position of the speaker's bit. Azimuth is positive to the left.
constexpr auto kAngles = std::to_array<Angles>({{30, 0},
                                                {-30, 0},
                                                {0, 0},
                                                {0, 0},
                                                {135, 0},
                                                {-135, 0},
                                                {15, 0},
                                                {-15, 0},
                                                {180, 0},
                                                {90, 0},
                                                {-90, 0},
                                                {0, 90},
                                                {45, 30},
                                                {0, 30},
                                                {-45, 30},
                                                {135, 30},
                                                {180, 30},
                                                {-135, 30}});

}  // namespace

std::uint32_t ChannelSet::roles() const {
  // The usual mask for each count of channels, from 0 to 8.
  constexpr std::array<std::uint32_t, 9> kUsual{0,           kFrontCenter,
                                                kMaskStereo, kMaskStereo | kFrontCenter,
                                                kMaskQuad,   kMaskQuad | kFrontCenter,
                                                kMask51,     kMask61,
                                                kMask71};
  if (mask != 0) return mask;
  return count < std::ssize(kUsual) ? kUsual[count] : 0;
}

std::optional<Speaker> speaker_of(std::uint32_t mask, int index) {
  std::uint32_t rest = mask;
  // Clear the lowest `index` bits that are set. The lowest that remains is this channel's.
  for (int i = 0; i < index && rest != 0; ++i) rest &= rest - 1;
  const int bit = std::countr_zero(rest);
  if (bit >= std::ssize(kAngles)) return std::nullopt;
  const std::uint32_t role = 1U << bit;
  if (role == kLowFrequency) return Speaker{std::nullopt, role};
  // In a layout like 5.1, with a centre and one pair of surrounds, the surrounds are at 110
  // degrees, whether the mask calls them back or side speakers.
  const bool is_like_51 = (mask & kFrontCenter) != 0 && (mask & kBackCenter) == 0 &&
                          ((mask & kMaskBack) == 0 || (mask & kMaskSide) == 0);
  auto [azimuth, elevation] = kAngles[bit];
  if (is_like_51 && (role & (kMaskBack | kMaskSide)) != 0) azimuth = std::copysign(110, azimuth);
  // Quadraphonic speakers form a square, so the front pair is at 45 degrees.
  if (mask == kMaskQuad && (role & kMaskStereo) != 0) azimuth = std::copysign(45, azimuth);
  return Speaker{portable::direction_of(azimuth, elevation), role};
}

std::vector<Speaker> speakers_of(std::uint32_t mask) {
  std::vector<Speaker> speakers;
  while (const auto speaker = speaker_of(mask, static_cast<int>(speakers.size())))
    speakers.push_back(*speaker);
  return speakers;
}

}  // namespace earshot::sound
