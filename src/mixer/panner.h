#pragma once

#include <array>
#include <span>
#include <vector>

#include "math/vec3.h"

namespace earshot::mixer {

enum class Layout { mono, stereo };

inline constexpr int kMaxChannels = 2;

int channel_count(Layout layout);

using ChannelGains = std::array<float, kMaxChannels>;

/// Shares sounds out among the channels of a layout.
class Panner {
 public:
  /// A fixed path from a channel of an unplaced sound to an output channel.
  struct Route {
    int input;
    int output;
    float gain;
  };

  explicit Panner(Layout layout);

  [[nodiscard]] int channels() const { return channel_count(layout_); }

  /// Gains for a mono sound; their squares sum to `gain` squared. `direction` is in the listener's
  /// frame. Its length is 1, or less for a source inside the head, down to 0 for no direction.
  [[nodiscard]] ChannelGains place(const Vec3& direction, double gain) const;

  /// Where the channels of a sound with more than one go, ordered by input.
  [[nodiscard]] std::span<const Route> routes() const { return routes_; }

 private:
  Layout layout_;
  std::vector<Route> routes_;
};

}  // namespace earshot::mixer
