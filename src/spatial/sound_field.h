#pragma once

#include <array>
#include <span>
#include <vector>

#include "spatial/panner.h"

namespace earshot::spatial {

inline constexpr int kMaxFieldOrder = 3;

constexpr int field_channels(int order) { return (order + 1) * (order + 1); }

constexpr int field_order(int channels) { return channels <= 4 ? 1 : channels <= 9 ? 2 : 3; }

/// Plays AmbiX sound fields of orders 1 to 3 on a layout.
///
/// Mono takes W, and AmbiX the channels that it has. Stereo takes the best fit to its panning law,
/// and speakers an all-round decoder (Zotter and Frank, 2012) with max-rE weights; in both, a plane
/// wave has unit power in the mean over its directions. Microphones have their patterns, as if all
/// were at one point. Binaural has virtual speakers, unless it is ambisonic and takes the channels
/// as they are.
class FieldDecoder {
 public:
  static constexpr int kMostVirtualSpeakers = 26;

  explicit FieldDecoder(const Panner& panner);

  /// From the field's channels to the output's, or to the virtual speakers; ordered by input.
  [[nodiscard]] const Routes& routes(int order) const { return routes_[order - 1]; }

  /// The virtual speakers, to be played as placed sources. Empty if there are none.
  [[nodiscard]] std::span<const Vec3> directions(int order) const { return directions_[order - 1]; }

 private:
  std::array<Routes, kMaxFieldOrder> routes_;
  std::array<std::vector<Vec3>, kMaxFieldOrder> directions_;
};

/// Gains between AmbiX channels, as `[output][input]`. Those between two degrees are 0.
using FieldRotation =
    std::array<std::array<float, field_channels(kMaxFieldOrder)>, field_channels(kMaxFieldOrder)>;

/// Takes a field into the listener's frame, in which its own axes are these unit vectors.
FieldRotation field_rotation(const Vec3& right, const Vec3& up, const Vec3& back, int order);

}  // namespace earshot::spatial
