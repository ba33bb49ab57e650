#include "mixer/panner.h"

#include <algorithm>
#include <bit>
#include <numbers>

#include "mixer/ambisonics.h"

namespace earshot::mixer {
namespace {

constexpr auto kHalfPower = static_cast<float>(std::numbers::sqrt2 / 2);

/// The gains into left and right of ITU-R BS.775, which drops the low-frequency channel.
std::array<float, 2> fold_to_stereo(const Speaker& from) {
  if (!from.direction) return {0, 0};
  const float gain = (from.role & kMaskStereo) != 0 ? 1 : kHalfPower;
  return {from.direction->x <= 0 ? gain : 0, from.direction->x >= 0 ? gain : 0};
}

float fold_to_mono(const Speaker& from, const ChannelSet& all) {
  const auto [left, right] = fold_to_stereo(from);
  return all.count == 1 ? 1 : (left + right) / 2;
}

/// A file that does not label its channels, for a layout that does not either, is taken as is.
bool passes_through(const ChannelSet& input, const ChannelSet& output) {
  return input.mask == 0 && output.mask == 0 && input.count == output.count;
}

}  // namespace

bool can_route(const ChannelSet& input, const OutputFormat& format) {
  return input.roles() != 0 || passes_through(input, format.channel_set());
}

std::vector<Route> routes_to_mono(const ChannelSet& input) {
  std::vector<Route> routes;
  for (const Speaker& from : speakers_of(input.roles())) {
    routes.push_back({static_cast<int>(routes.size()), 0, fold_to_mono(from, input)});
  }
  return routes;
}

Panner::Panner(const OutputFormat& format) : format_(format), output_(format.channel_set()) {
  if (format.layout == Layout::custom) vbap_.emplace(format.speakers);
  if (output_.mask != 0 && output_.count > 2) vbap_.emplace(speakers_of(output_.mask));
}

void Panner::place(const Vec3& direction, double gain, int& hint, std::span<float> gains) const {
  if (format_.layout == Layout::stereo) {
    std::ranges::copy(pan_stereo(direction.x, gain), gains.begin());
  } else if (vbap_) {
    vbap_->pan(direction, gain, hint, gains);
  } else {
    encode_ambisonic(direction, gain, gains);  // of which mono is order 0
  }
}

std::vector<Route> Panner::route_channel(int input, const Speaker& from,
                                         const ChannelSet& all) const {
  const auto to_role = [&](std::uint32_t role, float gain) {
    return std::vector{Route{input, std::popcount(output_.mask & (role - 1)), gain}};
  };
  if (format_.layout == Layout::mono) return {{input, 0, fold_to_mono(from, all)}};
  if ((output_.mask & from.role) != 0) return to_role(from.role, 1);
  if (output_.mask == kMaskStereo)
    return {{input, 0, fold_to_stereo(from)[0]}, {input, 1, fold_to_stereo(from)[1]}};
  // Side and back stand in for each other; their bits are five apart.
  const std::uint32_t twin = (from.role & kMaskSide) >> 5 | (from.role & kMaskBack) << 5;
  if ((output_.mask & twin) != 0) return to_role(twin, (all.roles() & twin) != 0 ? kHalfPower : 1);

  std::vector<float> gains(output_.count);
  if (int hint = 0; from.direction) {
    place(*from.direction, format_.is_ambisonic() ? fold_to_mono(from, all) : 1, hint, gains);
  } else if (format_.layout == Layout::custom) {
    for (int output = 0; output < output_.count; ++output)
      gains[output] = format_.speakers[output].direction ? 0 : 1;
  }
  std::vector<Route> routes;
  for (int output = 0; output < output_.count; ++output) {
    if (gains[output] != 0) routes.push_back({input, output, gains[output]});
  }
  return routes;
}

std::vector<Route> Panner::routes(const ChannelSet& input, bool direct) const {
  std::vector<Route> routes;
  if (passes_through(input, output_)) {
    for (int channel = 0; channel < input.count; ++channel) routes.push_back({channel, channel, 1});
    return routes;
  }
  const std::vector<Speaker> speakers = speakers_of(input.roles());
  for (int channel = 0; channel < std::ssize(speakers); ++channel) {
    if (direct && input.count > 1 && (output_.mask & speakers[channel].role) == 0) continue;
    for (const Route& route : route_channel(channel, speakers[channel], input))
      routes.push_back(route);
  }
  return routes;
}

}  // namespace earshot::mixer
