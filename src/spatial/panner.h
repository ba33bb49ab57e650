#pragma once

#include <cmath>
#include <memory_resource>
#include <optional>
#include <span>
#include <vector>

#include "spatial/output_format.h"
#include "spatial/vbap.h"

namespace earshot::spatial {

/// A fixed gain from one channel of a sound to one channel of the output.
struct Route {
  int input;
  int output;
  float gain;
};

using Routes = std::pmr::vector<Route>;

/// The routes that downmix a sound to mono, as the mean of the two channels of its stereo downmix.
Routes routes_to_mono(const sound::ChannelSet& input, std::pmr::memory_resource* memory);

/// The left and right gains of constant-power stereo panning by the tangent law. `rightward` is the
/// x component of a unit direction, so the gains are smooth over the whole sphere.
inline std::array<float, 2> pan_stereo(double rightward, double gain) {
  const double scale = gain / std::sqrt(2 * (1 + rightward * rightward));
  return {static_cast<float>((1 - rightward) * scale), static_cast<float>((1 + rightward) * scale)};
}

/// Computes the gains that take a sound to the channels of an output layout. A spatialised sound is
/// panned by its direction: by the tangent law for stereo, vector base amplitude panning (VBAP) for
/// other speakers, spherical harmonics for ambisonics, and polar patterns for microphones. The
/// channels of any other sound are routed to their own speakers, or downmixed.
class Panner {
 public:
  explicit Panner(const OutputFormat& format);

  [[nodiscard]] const OutputFormat& format() const { return format_; }
  [[nodiscard]] int channels() const { return output_.count; }

  /// Writes each channel's gain for a spatialised sound. `direction` is in the listener's frame.
  /// Its length is normally 1. A shorter one, as for a source inside the head, is less directional,
  /// and zero has no direction.
  ///
  /// `hint` speeds up the search for the nearest speakers. Start it at 0, and keep it between the
  /// calls for one sound. Binaural output does not use this function, but an Hrtf.
  void place(const Vec3& direction, double gain, int& hint, std::span<float> gains) const;

  /// The routes of a sound that is not spatialised, ordered by input channel. If `direct` is set, a
  /// channel that has no speaker of its own in the output is dropped instead of downmixed, unless
  /// the sound is mono.
  [[nodiscard]] Routes routes(
      const sound::ChannelSet& input, bool direct,
      std::pmr::memory_resource* memory = std::pmr::new_delete_resource()) const;

  /// The routes of a stereo sound whose two channels are at these azimuths, in radians.
  [[nodiscard]] Routes routes_at(const std::array<double, 2>& azimuths,
                                 std::pmr::memory_resource* memory) const;

 private:
  void route_channel(int input, const sound::Speaker& from, const sound::ChannelSet& all,
                     Routes& routes) const;

  OutputFormat format_;
  sound::ChannelSet output_;
  std::optional<Vbap> vbap_;
};

/// Whether the sound says enough about its channels for Panner::routes to route them.
bool can_route(const sound::ChannelSet& input, const OutputFormat& format);

}  // namespace earshot::spatial
