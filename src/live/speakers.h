#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "spatial/panner.h"

/// Decides which channel of a sound goes to which channel of a device. A channel's role is the
/// speaker that it is meant for, as one bit of a WAV channel mask.
namespace earshot::live {

/// The sound::Role of each channel of a device, in the device's order; 0 where none is known.
using ChannelMap = std::vector<std::uint32_t>;

/// The roles of the height speakers.
inline constexpr std::uint32_t kTopFrontLeft = 0x1000;
inline constexpr std::uint32_t kTopFrontRight = 0x4000;
inline constexpr std::uint32_t kTopBackLeft = 0x8000;
inline constexpr std::uint32_t kTopBackRight = 0x20000;

/// The format of the frames that a program gives or takes.
struct Shape {
  int rate;
  sound::ChannelSet channels;
  std::vector<sound::Speaker> speakers;  ///< empty unless the layout is custom

  friend bool operator==(const Shape& a, const Shape& b);
};

Shape shape_of(const spatial::OutputFormat& format);

/// Whether the map has a front pair or is mono. A device with any other map is given the channels
/// in order, whatever roles it states.
bool is_labelled(const ChannelMap& map);

/// ALSA's default channel order, for a device that states no map. That order ends with 7.1.
/// `is_fixed` says that the device has a fixed channel count. Only then are height speakers assumed
/// to follow, as a plugin that takes any number of channels may drop them.
ChannelMap alsa_order(unsigned channels, bool is_fixed);

/// The largest layout whose speakers are all in the map, from stereo to 7.1.4.
spatial::Layout layout_within(const ChannelMap& map);

/// Of the maps that a device offers, the one that puts the most channels on their own speakers. In
/// a tie, the map with the fewest channels wins.
const ChannelMap& map_for_output(std::span<const ChannelMap> offered,
                                 const sound::ChannelSet& channels);

/// The narrowest map with at least `channels` channels, or else the widest.
const ChannelMap& map_for_input(std::span<const ChannelMap> offered, int channels);

/// Sends each channel to its speaker. A channel whose speaker is missing is downmixed into the
/// rest.
spatial::Routes routes_to_device(const Shape& shape, const ChannelMap& map);

/// Takes an input device's first channels, in its order. A mono device is copied to both sides of
/// stereo, and a stereo device is averaged for mono.
spatial::Routes routes_from_device(int device_channels, int channels);

}  // namespace earshot::live
