#pragma once

#include <AL/alext.h>

#include <array>
#include <map>
#include <optional>
#include <utility>

#include "spatial/output_format.h"

namespace earshot::openal {

/// The attributes that a program gives for a device or a context.
class Attributes {
 public:
  /// `list` is null, or holds pairs of a token and its value, and ends with 0.
  explicit Attributes(const ALCint* list) {
    for (; list != nullptr && list[0] != 0; list += 2) values_[list[0]] = list[1];
  }

  [[nodiscard]] bool empty() const { return values_.empty(); }
  [[nodiscard]] ALCint get(ALCint token, ALCint otherwise) const {
    return values_.contains(token) ? values_.at(token) : otherwise;
  }

  /// Reads ALC_TRUE or ALC_FALSE. Gives `otherwise` for ALC_DONT_CARE_SOFT, for any other value,
  /// and for none.
  [[nodiscard]] bool flag(ALCint token, bool otherwise) const {
    const ALCint value = get(token, ALC_DONT_CARE_SOFT);
    return value == ALC_TRUE || (value != ALC_FALSE && otherwise);
  }

 private:
  std::map<ALCint, ALCint> values_;
};

/// The values of ALC_OUTPUT_MODE_SOFT. Those up to ALC_7POINT1_SOFT are also the values of a
/// loopback device's ALC_FORMAT_CHANNELS_SOFT.
inline constexpr auto kOutputModes = std::to_array<std::pair<ALCenum, spatial::Layout>>({
    {ALC_MONO_SOFT, spatial::Layout::mono},
    {ALC_STEREO_BASIC_SOFT, spatial::Layout::stereo},
    {ALC_STEREO_SOFT, spatial::Layout::stereo},
    {ALC_STEREO_UHJ_SOFT, spatial::Layout::stereo},
    {ALC_STEREO_HRTF_SOFT, spatial::Layout::binaural},
    {ALC_QUAD_SOFT, spatial::Layout::quad},
    {ALC_5POINT1_SOFT, spatial::Layout::surround51},
    {ALC_6POINT1_SOFT, spatial::Layout::surround61},
    {ALC_7POINT1_SOFT, spatial::Layout::surround71},
});

inline std::optional<spatial::Layout> layout_of(ALCenum mode) {
  for (const auto& [token, layout] : kOutputModes) {
    if (token == mode) return layout;
  }
  return std::nullopt;
}

}  // namespace earshot::openal
