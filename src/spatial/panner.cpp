// A role is the speaker that a channel is meant for, as one bit of a WAV file's channel mask. A
// mask's channels are in the order of their bits, so a role's channel is the count of lower bits
// that are set.

#include "spatial/panner.h"

#include <algorithm>
#include <bit>
#include <numbers>

#include "math/portable.h"
#include "spatial/ambisonics.h"

namespace earshot::spatial {
namespace {

constexpr auto kHalfPower = static_cast<float>(std::numbers::sqrt2 / 2);

/// A channel's left and right gains in the stereo downmix of ITU-R BS.775, which drops the
/// low-frequency effects channel (LFE), the only one with no direction.
std::array<float, 2> fold_to_stereo(const sound::Speaker& from) {
  if (!from.direction) return {0, 0};
  const float gain = (from.role & sound::kMaskStereo) != 0 ? 1 : kHalfPower;
  return {from.direction->x <= 0 ? gain : 0, from.direction->x >= 0 ? gain : 0};
}

/// A channel's gain in a mono downmix. `all` is the set of channels that it belongs to.
float fold_to_mono(const sound::Speaker& from, const sound::ChannelSet& all) {
  const auto [left, right] = fold_to_stereo(from);
  return all.count == 1 ? 1 : (left + right) / 2;
}

/// The back speaker for a side speaker, and the reverse, as each can substitute for the other; 0
/// for other roles. Their bits are five apart.
std::uint32_t twin_of(std::uint32_t role) {
  return (role & sound::kMaskSide) >> 5 | (role & sound::kMaskBack) << 5;
}

/// Whether the mask `output` has a speaker for this role of the mask `input`. The single pair of
/// surrounds is called back in 5.1 and side in 6.1, but counts as the same pair.
bool has_own_speaker(std::uint32_t role, std::uint32_t input, std::uint32_t output) {
  const bool same_pair = std::minmax(input, output) == std::minmax(sound::kMask51, sound::kMask61);
  return (output & role) != 0 || (same_pair && twin_of(role) != 0);
}

/// If neither the sound nor the output labels its channels, and their counts match, channels are
/// copied one to one.
bool passes_through(const sound::ChannelSet& input, const sound::ChannelSet& output) {
  return input.mask == 0 && output.mask == 0 && input.count == output.count;
}

}  // namespace

bool can_route(const sound::ChannelSet& input, const OutputFormat& format) {
  return input.roles() != 0 || passes_through(input, format.channel_set());
}

Routes routes_to_mono(const sound::ChannelSet& input, std::pmr::memory_resource* memory) {
  Routes routes(memory);
  // An ambisonic sound's first channel, W, is its omnidirectional part.
  if (input.mask == sound::kMaskField) routes.push_back({0, 0, 1});
  for (int channel = 0; const auto from = sound::speaker_of(input.roles(), channel); ++channel)
    routes.push_back({channel, 0, fold_to_mono(*from, input)});
  return routes;
}

Panner::Panner(const OutputFormat& format) : format_(format), output_(format.channel_set()) {
  if (format.layout == Layout::custom) vbap_.emplace(format.speakers);
  if (output_.mask != 0 && output_.count > 2) vbap_.emplace(sound::speakers_of(output_.mask));
}

void Panner::place(const Vec3& direction, double gain, int& hint, std::span<float> gains) const {
  if (format_.layout == Layout::stereo) {
    std::ranges::copy(pan_stereo(direction.x, gain), gains.begin());
  } else if (format_.has_microphones()) {
    for (std::size_t i = 0; i < gains.size(); ++i)
      gains[i] = static_cast<float>(gain * format_.microphones[i].gain_from(direction));
  } else if (vbap_) {
    vbap_->pan(direction, gain, hint, gains);
  } else {
    encode_ambisonic(direction, gain, gains);  // mono is ambisonics of order 0
  }
}

/// Adds the routes of one channel, by the first that applies: its own speaker, a downmix, its
/// speaker's twin, or panning to its speaker's direction.
void Panner::route_channel(int input, const sound::Speaker& from, const sound::ChannelSet& all,
                           Routes& routes) const {
  const auto to_output = [&](int output, float gain) { routes.push_back({input, output, gain}); };
  const auto to_role = [&](std::uint32_t role, float gain) {
    to_output(std::popcount(output_.mask & (role - 1)), gain);
  };
  if (format_.layout == Layout::mono) return to_output(0, fold_to_mono(from, all));
  if ((output_.mask & from.role) != 0) return to_role(from.role, 1);
  if (output_.mask == sound::kMaskStereo) {
    for (const int side : {0, 1}) to_output(side, fold_to_stereo(from)[side]);
    return;
  }
  const std::uint32_t twin = twin_of(from.role);
  // The sound may also have a channel that is meant for the twin speaker. Two channels then share
  // that speaker, so this one is lowered.
  if ((output_.mask & twin) != 0) return to_role(twin, (all.roles() & twin) != 0 ? kHalfPower : 1);

  std::array<float, sound::kMaxChannels> gains{};
  if (int hint = 0; from.direction) {
    place(*from.direction,
          format_.is_ambisonic() || format_.has_microphones() ? fold_to_mono(from, all) : 1, hint,
          std::span(gains).first(output_.count));
  } else if (format_.layout == Layout::custom) {
    // The LFE goes to the speakers that have no direction.
    for (int output = 0; output < output_.count; ++output)
      gains[output] = format_.speakers[output].direction ? 0 : 1;
  }
  for (int output = 0; output < output_.count; ++output) {
    if (gains[output] != 0) to_output(output, gains[output]);
  }
}

Routes Panner::routes(const sound::ChannelSet& input, bool direct,
                      std::pmr::memory_resource* memory) const {
  Routes routes(memory);
  if (passes_through(input, output_)) {
    for (int channel = 0; channel < input.count; ++channel) routes.push_back({channel, channel, 1});
    return routes;
  }
  for (int channel = 0; const auto from = sound::speaker_of(input.roles(), channel); ++channel) {
    const bool dropped =
        direct && input.count > 1 && !has_own_speaker(from->role, input.roles(), output_.mask);
    if (!dropped) route_channel(channel, *from, input, routes);
  }
  return routes;
}

Routes Panner::routes_at(const std::array<double, 2>& azimuths,
                         std::pmr::memory_resource* memory) const {
  Routes routes(memory);
  for (const int channel : {0, 1}) {
    const Vec3 direction = portable::direction_of(azimuths[channel] * (180 / std::numbers::pi), 0);
    std::array<float, sound::kMaxChannels> gains{};
    if (int hint = 0; output_.mask != sound::kMaskStereo) {
      // Mono, and the first channel of ambisonics, add the two channels up, so each is halved.
      const bool is_sum = format_.layout == Layout::mono || format_.is_ambisonic();
      place(direction, is_sum ? 0.5 : 1, hint, std::span(gains).first(output_.count));
    } else {
      // The factor of 2 pans a channel at the usual 30 degrees fully to its own side.
      std::ranges::copy(pan_stereo(std::clamp(2 * direction.x, -1.0, 1.0), 1), gains.begin());
    }
    for (int output = 0; output < output_.count; ++output) {
      if (gains[output] != 0) routes.push_back({channel, output, gains[output]});
    }
  }
  return routes;
}

}  // namespace earshot::spatial
