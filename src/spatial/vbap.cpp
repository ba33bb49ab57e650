#include "spatial/vbap.h"

#include <algorithm>
#include <cmath>

namespace earshot::spatial {
namespace {

std::vector<Vec3> directions_of(const std::vector<sound::Speaker>& speakers) {
  std::vector<Vec3> directions;
  for (const sound::Speaker& speaker : speakers) {
    if (speaker.direction) directions.push_back(*speaker.direction);
  }
  return directions;
}

}  // namespace

Vbap::Vbap(const std::vector<sound::Speaker>& speakers) : mesh_(directions_of(speakers)) {
  for (int channel = 0; channel < std::ssize(speakers); ++channel) {
    if (speakers[channel].direction) channels_.push_back(channel);
  }
}

void Vbap::pan(const Vec3& direction, double gain, int& hint, std::span<float> gains) const {
  const std::size_t count = channels_.size();
  // The share of the sound that has no direction, and so goes to all speakers alike.
  const double inside = 1 - length(direction);
  // Not initialised: the next line sets all that is read.
  std::array<double, sound::kMaxChannels> amplitudes;
  std::fill_n(amplitudes.begin(), count,
              inside > 1e-9 ? inside / std::sqrt(static_cast<double>(count)) : 0);
  if (inside < 1) {
    for (const auto& [point, weight] : mesh_.locate(direction, hint)) {
      // A vertex that is not a speaker shares its power equally among the speakers around it.
      const std::vector<int>& members = mesh_.members(point);
      const double share = weight / std::sqrt(static_cast<double>(members.size()));
      for (const int member : members) amplitudes[member] += share;
    }
  }
  double power = 0;
  for (std::size_t i = 0; i < count; ++i) power += amplitudes[i] * amplitudes[i];
  const double scale = gain / std::sqrt(power);
  std::ranges::fill(gains, 0.0F);
  for (std::size_t i = 0; i < count; ++i)
    gains[channels_[i]] = static_cast<float>(amplitudes[i] * scale);
}

}  // namespace earshot::spatial
