#include "inputs/sound_field.h"

#include <algorithm>
#include <cmath>
#include <string_view>

namespace earshot::inputs {
namespace {

using audiofile::Ambisonics;

/// The Furse-Malham components of a .amb file with this many channels, one letter for each. Empty
/// if the format does not allow that count.
std::string_view fuma_components(int channels) {
  for (const std::string_view components :
       {"WY", "WXY", "WXYZ", "WXYUV", "WXYZUV", "WXYUVPQ", "WXYZUVPQ", "WXYZRSTUV", "WXYZRSTUVPQ",
        "WXYZRSTUVKLMNOPQ"}) {
    if (std::ssize(components) == channels) return components;
  }
  return {};
}

/// The gain from FuMa to SN3D. FuMa scales each component to a peak of 1, but W to 1/sqrt(2).
double sn3d_over_fuma(char component) {
  const auto is_in = [&](std::string_view components) {
    return components.find(component) != std::string_view::npos;
  };
  if (is_in("W")) return std::sqrt(2.0);
  if (is_in("STUV")) return std::sqrt(3.0 / 4);
  if (is_in("LM")) return std::sqrt(32.0 / 45);
  if (is_in("NO")) return std::sqrt(5.0 / 9);
  if (is_in("PQ")) return std::sqrt(5.0 / 8);
  return 1;
}

}  // namespace

int field_channels(Ambisonics kind, int channels) {
  if (kind == Ambisonics::none) return 0;
  if (kind == Ambisonics::fuma) return static_cast<int>(fuma_components(channels).size());
  // An AmbiX field of order n has (n + 1)^2 channels. Opus may add a stereo pair that is no part of
  // the field.
  const auto root = static_cast<int>(std::sqrt(channels));
  return channels == root * root || channels == root * root + 2 ? root * root : 0;
}

std::vector<ChannelSource> as_ambix(Ambisonics kind, int channels) {
  constexpr std::string_view kByAcn = "WYZXVTRSUQOMKLNP";
  const auto has = [&](char component) {
    return fuma_components(channels).find(component) != std::string_view::npos;
  };
  // Orders 1, 2 and 3 have 4, 9 and 16 channels. Every FuMa file of the third order has the
  // component P, and every one of the second has U.
  const int wanted = kind == Ambisonics::ambix ? std::clamp(field_channels(kind, channels), 4, 16)
                     : has('P')                ? 16
                     : has('U')                ? 9
                                               : 4;
  std::vector<ChannelSource> sources(wanted, {.gain = 0});
  for (int acn = 0; acn < wanted; ++acn) {
    if (kind == Ambisonics::ambix) {
      if (acn < field_channels(kind, channels)) sources[acn] = {acn};
    } else if (const auto at = fuma_components(channels).find(kByAcn[acn]);
               at != std::string_view::npos) {
      sources[acn] = {static_cast<int>(at), static_cast<float>(sn3d_over_fuma(kByAcn[acn]))};
    }
  }
  return sources;
}

}  // namespace earshot::inputs
