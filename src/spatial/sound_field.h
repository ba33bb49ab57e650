#pragma once

#include <array>
#include <span>
#include <vector>

#include "spatial/panner.h"

namespace earshot::spatial {

/// A sound field here is an ambisonic signal in the AmbiX convention (ACN channel order, SN3D
/// normalisation). A field of order n has the spherical harmonics of degrees 0 to n as channels.
inline constexpr int kMaxFieldOrder = 3;

constexpr int field_channels(int order) { return (order + 1) * (order + 1); }

/// The lowest order, from 1 to 3, that has room for this many channels.
constexpr int field_order(int channels) { return channels <= 4 ? 1 : channels <= 9 ? 2 : 3; }

/// The ambisonic decoder: gains that play AmbiX sound fields of orders 1 to 3 on an output layout.
/// - Mono takes the W channel, and an ambisonic output takes the channels that it has.
/// - Stereo takes the least-squares fit to its panning law.
/// - Other speakers use all-round ambisonic decoding (AllRAD; Zotter and Frank, 2012) with max-rE
///   weights. Here and in stereo, a plane wave has unit power, averaged over its directions.
/// - Microphones apply their polar patterns, as if all were at one point.
/// - Binaural decodes to virtual speakers, unless its method is `ambisonic`, which takes the
///   channels as they are.
class FieldDecoder {
 public:
  static constexpr int kMostVirtualSpeakers = 26;

  explicit FieldDecoder(const Panner& panner);

  /// From the field's channels to the output's channels or the virtual speakers, ordered by input.
  [[nodiscard]] const Routes& routes(int order) const { return routes_[order - 1]; }

  /// The directions of the virtual speakers, which the caller plays as spatialised sources. Empty
  /// if the layout uses none.
  [[nodiscard]] std::span<const Vec3> directions(int order) const { return directions_[order - 1]; }

 private:
  std::array<Routes, kMaxFieldOrder> routes_;
  std::array<std::vector<Vec3>, kMaxFieldOrder> directions_;
};

/// A rotation of a sound field, as gains `[output][input]` between AmbiX channels. It is block
/// diagonal: channels of different degrees do not mix.
using FieldRotation =
    std::array<std::array<float, field_channels(kMaxFieldOrder)>, field_channels(kMaxFieldOrder)>;

/// The rotation that takes a field into the listener's frame. `right`, `up` and `back` are the
/// field's own axes, as unit vectors in that frame.
FieldRotation field_rotation(const Vec3& right, const Vec3& up, const Vec3& back, int order);

}  // namespace earshot::spatial
