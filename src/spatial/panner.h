#pragma once

#include <cmath>
#include <memory_resource>
#include <optional>
#include <span>
#include <vector>

#include "spatial/output_format.h"
#include "spatial/vbap.h"

namespace earshot::spatial {

/// A fixed path from a channel of a sound to a channel of the output.
struct Route {
  int input;
  int output;
  float gain;
};

using Routes = std::pmr::vector<Route>;

/// The routes that mix a sound down to one channel: the mean of its fold-down to stereo.
Routes routes_to_mono(const sound::ChannelSet& input, std::pmr::memory_resource* memory);

/// Left and right by the tangent law, on the rightward part of a direction. It has no corner
/// anywhere on the sphere.
inline std::array<float, 2> pan_stereo(double rightward, double gain) {
  const double scale = gain / std::sqrt(2 * (1 + rightward * rightward));
  return {static_cast<float>((1 - rightward) * scale), static_cast<float>((1 + rightward) * scale)};
}

/// Shares sounds out among the channels of a layout.
class Panner {
 public:
  explicit Panner(const OutputFormat& format);

  [[nodiscard]] const OutputFormat& format() const { return format_; }
  [[nodiscard]] int channels() const { return output_.count; }

  /// The gain of each channel for a placed sound. `direction` is in the listener's frame. Its
  /// length is 1, or less for a source inside the head, down to 0 for no direction. `hint` starts
  /// at 0, and is kept between the calls for one sound. Binaural sound is placed by a HeadFilter
  /// instead.
  void place(const Vec3& direction, double gain, int& hint, std::span<float> gains) const;

  /// Where the channels of a sound that is not placed go, ordered by input. With `direct`, one that
  /// has no speaker of its own is dropped, not folded down.
  [[nodiscard]] Routes routes(
      const sound::ChannelSet& input, bool direct,
      std::pmr::memory_resource* memory = std::pmr::new_delete_resource()) const;

  /// The same for a stereo sound whose channels are at these azimuths, in radians.
  [[nodiscard]] Routes routes_at(const std::array<double, 2>& azimuths,
                                 std::pmr::memory_resource* memory) const;

 private:
  void route_channel(int input, const sound::Speaker& from, const sound::ChannelSet& all,
                     Routes& routes) const;

  OutputFormat format_;
  sound::ChannelSet output_;
  std::optional<Vbap> vbap_;
};

/// Whether a sound's channels have a known place in the output.
bool can_route(const sound::ChannelSet& input, const OutputFormat& format);

}  // namespace earshot::spatial
