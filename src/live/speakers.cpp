#include "live/speakers.h"

#include <algorithm>
#include <bit>
#include <functional>
#include <numeric>

namespace earshot::live {
namespace {

using sound::ChannelSet;
using spatial::Layout;
using spatial::Routes;

constexpr ChannelSet kStereo{2, sound::kMaskStereo};
/// The shift from a back speaker's role bit to that of the side speaker next to it.
constexpr int kBackToSide = 5;

std::uint32_t mask_of(const ChannelMap& map) {
  return std::accumulate(map.begin(), map.end(), 0U, std::bit_or());
}

/// The set bits of `mask`, the lowest first.
ChannelMap map_of(std::uint32_t mask) {
  ChannelMap map;
  for (; mask != 0; mask &= mask - 1) map.push_back(1U << std::countr_zero(mask));
  return map;
}

/// True for ambisonics and for a custom layout, whose channels name no standard speakers.
bool has_no_roles(const ChannelSet& channels) { return channels.count > 2 && channels.mask == 0; }

/// The roles to look for in a device. Mono plays on both sides.
std::uint32_t roles_sought(const ChannelSet& channels) {
  return channels.count > 2 && channels.mask != 0 ? channels.mask : sound::kMaskStereo;
}

/// The roles that a device's channels are taken to have, for a sound with the roles `sought`.
ChannelMap interpreted(ChannelMap map, std::uint32_t sought) {
  if (!is_labelled(map)) {
    const std::size_t count = map.size();
    if (count == 1) return {sound::kFrontCenter};
    map = map_of(std::ssize(map) >= std::popcount(sought) ? sought : sound::kMaskStereo);
    map.resize(count);
  }
  // Our quad and 5.1 layouts have back speakers, which some devices call side speakers. So on a
  // device with no back speakers, the side speakers count as back speakers.
  if ((mask_of(map) & (sound::kMaskBack | sound::kBackCenter)) == 0) {
    for (std::uint32_t& role : map) role >>= (role & sound::kMaskSide) != 0 ? kBackToSide : 0;
  }
  return map;
}

/// Scores a map: 2 for each sought role that has its speaker, and 1 for each that has only a
/// stand-in, which is a side speaker for a back speaker or the reverse.
int fit(const ChannelMap& map, std::uint32_t sought) {
  const std::uint32_t mask = mask_of(interpreted(map, sought));
  const std::uint32_t twins = (mask & sound::kMaskSide) >> kBackToSide | (mask & sound::kMaskBack)
                                                                             << kBackToSide;
  return std::popcount(sought & mask) + std::popcount(sought & (mask | twins));
}

Routes in_order(int channels) {
  Routes routes(channels);
  for (int channel = 0; channel < channels; ++channel) routes[channel] = {channel, channel, 1};
  return routes;
}

/// The downmix of a sound to the channels of `layout`. That layout is mono or stereo for a sound
/// with no roles.
Routes fold(const Shape& shape, Layout layout) {
  const ChannelSet& channels = shape.channels;
  const bool mono = layout == Layout::mono;
  if (channels.count == 1) return mono ? in_order(1) : Routes{{0, 0, 1}, {0, 1, 1}};
  if (!has_no_roles(channels))
    return spatial::Panner({.layout = layout})
        .routes(channels.count == 2 ? kStereo : channels, /*direct=*/false);
  if (shape.speakers.empty()) {
    // Ambisonics: mono takes the omnidirectional channel 0. Stereo is two cardioid microphones that
    // face left and right: half the sum and half the difference of channels 0 and 1.
    return mono ? in_order(1) : Routes{{0, 0, 0.5F}, {1, 0, 0.5F}, {0, 1, 0.5F}, {1, 1, -0.5F}};
  }
  Routes routes;
  for (int channel = 0; channel < channels.count; ++channel) {
    const std::optional<Vec3>& direction = shape.speakers[channel].direction;
    if (!direction) continue;
    const auto [left, right] = spatial::pan_stereo(direction->x, mono ? 0.5 : 1);
    routes.push_back({channel, 0, left});
    routes.push_back({channel, mono ? 0 : 1, right});
  }
  return routes;
}

}  // namespace

bool operator==(const Shape& a, const Shape& b) {
  return a.rate == b.rate && a.channels.count == b.channels.count &&
         a.channels.mask == b.channels.mask &&
         std::ranges::equal(a.speakers, b.speakers, {}, &sound::Speaker::direction,
                            &sound::Speaker::direction);
}

Shape shape_of(const spatial::OutputFormat& format) {
  Shape shape{format.rate, format.channel_set()};
  if (format.layout == Layout::custom) shape.speakers = format.speakers;
  return shape;
}

bool is_labelled(const ChannelMap& map) {
  return (mask_of(map) & sound::kMaskStereo) == sound::kMaskStereo ||
         map == ChannelMap{sound::kFrontCenter};
}

ChannelMap alsa_order(unsigned channels, bool is_fixed) {
  if (channels == 1) return {sound::kFrontCenter};
  ChannelMap map{sound::kFrontLeft,   sound::kFrontRight,   sound::kBackLeft, sound::kBackRight,
                 sound::kFrontCenter, sound::kLowFrequency, sound::kSideLeft, sound::kSideRight,
                 kTopFrontLeft,       kTopFrontRight,       kTopBackLeft,     kTopBackRight};
  // 7.1.4 has 12 channels, and 7.1 has 8. Channels beyond the known ones get the role 0.
  const unsigned known = channels >= 12 && is_fixed ? 12 : std::min(channels, 8U);
  map.resize(known == 3 || known == 7 ? known - 1 : known);  // half a pair is no speaker
  map.resize(channels);
  return map;
}

Layout layout_within(const ChannelMap& map) {
  const std::uint32_t mask = mask_of(interpreted(map, sound::kMaskStereo));
  for (const Layout layout : {Layout::surround714, Layout::surround71, Layout::surround61,
                              Layout::surround51, Layout::quad}) {
    if ((spatial::OutputFormat{.layout = layout}.channel_set().mask & ~mask) == 0) return layout;
  }
  return Layout::stereo;
}

const ChannelMap& map_for_output(std::span<const ChannelMap> offered, const ChannelSet& channels) {
  if (has_no_roles(channels)) {
    const ChannelMap& wide = map_for_input(offered, channels.count);
    if (std::ssize(wide) >= channels.count) return wide;
  }
  return *std::ranges::min_element(offered, {}, [&](const ChannelMap& map) {
    return std::pair(-fit(map, roles_sought(channels)), map.size());
  });
}

const ChannelMap& map_for_input(std::span<const ChannelMap> offered, int channels) {
  return *std::ranges::min_element(offered, {}, [&](const ChannelMap& map) {
    return std::pair(std::max<std::ptrdiff_t>(0, channels - std::ssize(map)), map.size());
  });
}

Routes routes_to_device(const Shape& shape, const ChannelMap& map) {
  const ChannelSet& channels = shape.channels;
  if (has_no_roles(channels) && std::ssize(map) >= channels.count) return in_order(channels.count);
  const std::uint32_t sought = roles_sought(channels);
  const ChannelMap roles = interpreted(map, sought);
  Routes routes;
  const auto send = [&](int input, std::uint32_t role, float gain) {
    for (int output = 0; output < std::ssize(roles); ++output) {
      if (roles[output] == role && gain != 0) routes.push_back({input, output, gain});
    }
  };
  const Layout layout = roles.size() == 1              ? Layout::mono
                        : sought == sound::kMaskStereo ? Layout::stereo
                                                       : layout_within(roles);
  // A speaker beyond that layout, such as the LFE of 2.1, still gets its own channel.
  const ChannelMap inputs = map_of(sought);
  const ChannelMap outputs = map_of(spatial::OutputFormat{.layout = layout}.channel_set().mask);
  const std::uint32_t beyond = mask_of(roles) & sought & ~mask_of(outputs);
  for (const auto& [input, output, gain] : fold(shape, layout)) {
    if (beyond == 0 || (inputs[input] & beyond) == 0) send(input, outputs[output], gain);
  }
  for (int input = 0; input < std::ssize(inputs); ++input) {
    if ((inputs[input] & beyond) != 0) send(input, inputs[input], 1);
  }
  return routes;
}

Routes routes_from_device(int device_channels, int channels) {
  if (device_channels == 1 && channels == 2) return {{0, 0, 1}, {0, 1, 1}};
  if (device_channels == 2 && channels == 1) return {{0, 0, 0.5F}, {1, 0, 0.5F}};
  return in_order(channels);
}

}  // namespace earshot::live
