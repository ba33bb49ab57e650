#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "spatial/panner.h"

/// Which channel of a sound goes to which channel of a device.
namespace earshot::live {

/// The sound::Role of each channel of a device, in the device's order; 0 where none is known.
using ChannelMap = std::vector<std::uint32_t>;

inline constexpr std::uint32_t kTopFrontLeft = 0x1000;
inline constexpr std::uint32_t kTopFrontRight = 0x4000;
inline constexpr std::uint32_t kTopBackLeft = 0x8000;
inline constexpr std::uint32_t kTopBackRight = 0x20000;

/// The format of the frames that a program gives or takes.
struct Shape {
  int rate;
  sound::ChannelSet channels;
  std::vector<sound::Speaker> speakers;  ///< of a custom layout

  friend bool operator==(const Shape& a, const Shape& b);
};

Shape shape_of(const spatial::OutputFormat& format);

/// Whether the map has a front pair or is mono. Any other device takes channels in order.
bool is_labelled(const ChannelMap& map);

/// ALSA's order, for a device that states none. It ends with 7.1, so the heights are taken to
/// follow only where the channels are real: a plugin that takes any number may drop them.
ChannelMap alsa_order(unsigned channels, bool is_fixed);

/// The largest layout whose speakers are all in the map, from stereo to 7.1.4.
spatial::Layout layout_within(const ChannelMap& map);

/// Of the maps that a device offers, the narrowest that plays the most channels on their speakers.
const ChannelMap& map_for_output(std::span<const ChannelMap> offered,
                                 const sound::ChannelSet& channels);

/// The narrowest map with that many channels, or else the widest.
const ChannelMap& map_for_input(std::span<const ChannelMap> offered, int channels);

/// Each channel goes to its speaker. One that has none is folded into the others.
spatial::Routes routes_to_device(const Shape& shape, const ChannelMap& map);

/// A device's first channels, in its order. Mono is copied to both sides, and is a pair's mean.
spatial::Routes routes_from_device(int device_channels, int channels);

}  // namespace earshot::live
