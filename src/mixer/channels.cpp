#include "mixer/channels.h"

#include <array>

#include "math/portable.h"

namespace earshot::mixer {
namespace {

struct Angles {
  double azimuth;
  double elevation;
};

/// By the number of the role's bit.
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
  constexpr std::array<std::uint32_t, 9> kUsual{0,           kFrontCenter,
                                                kMaskStereo, kMaskStereo | kFrontCenter,
                                                kMaskQuad,   kMaskQuad | kFrontCenter,
                                                kMask51,     kMask61,
                                                kMask71};
  if (mask != 0) return mask;
  return count < std::ssize(kUsual) ? kUsual[count] : 0;
}

std::vector<Speaker> speakers_of(std::uint32_t mask) {
  // With a centre and one pair of surrounds, that pair is at 110 degrees, whichever name it has.
  const bool five = (mask & kFrontCenter) != 0 && (mask & kBackCenter) == 0 &&
                    ((mask & kMaskBack) == 0 || (mask & kMaskSide) == 0);
  std::vector<Speaker> speakers;
  for (std::size_t bit = 0; bit < kAngles.size(); ++bit) {
    const std::uint32_t role = 1U << bit;
    if ((mask & role) == 0) continue;
    auto [azimuth, elevation] = kAngles[bit];
    if (five && (role & (kMaskBack | kMaskSide)) != 0) azimuth = std::copysign(110, azimuth);
    if (mask == kMaskQuad && (role & kMaskStereo) != 0) azimuth = std::copysign(45, azimuth);
    speakers.push_back({portable::direction_of(azimuth, elevation), role});
    if (role == kLowFrequency) speakers.back().direction.reset();
  }
  return speakers;
}

}  // namespace earshot::mixer
