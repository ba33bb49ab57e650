#include "mixer/panner.h"

#include <cmath>

namespace earshot::mixer {

int channel_count(Layout layout) { return layout == Layout::mono ? 1 : 2; }

Panner::Panner(Layout layout) : layout_(layout) {
  if (layout == Layout::mono) {
    routes_ = {{0, 0, 0.5F}, {1, 0, 0.5F}};
  } else {
    routes_ = {{0, 0, 1}, {1, 1, 1}};
  }
}

ChannelGains Panner::place(const Vec3& direction, double gain) const {
  if (layout_ == Layout::mono) return {static_cast<float>(gain)};
  // The tangent law on the sideways part of the direction: it has no corner anywhere on the sphere.
  const double right = direction.x;
  const double scale = gain / std::sqrt(2 * (1 + right * right));
  return {static_cast<float>((1 - right) * scale), static_cast<float>((1 + right) * scale)};
}

}  // namespace earshot::mixer
