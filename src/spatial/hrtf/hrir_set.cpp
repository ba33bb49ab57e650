#include "spatial/hrtf/hrir_set.h"

namespace earshot::spatial {

int HrirSet::nearest(const Vec3& direction) const {
  const auto closeness = [&](const Vec3& measured) { return dot(measured, direction); };
  return static_cast<int>(std::ranges::max_element(directions, {}, closeness) - directions.begin());
}

double HrirSet::overall_gain() const {
  const auto& [left, right] = responses[ahead()];
  const double energy = energy_of(left.samples) + energy_of(right.samples);
  return energy > 0 ? 1 / std::sqrt(energy) : 1;
}

std::array<double, 2> HrirSet::onsets() const {
  std::array<double, 2> range{INFINITY, -INFINITY};
  for (const auto& ears : responses) {
    for (const Response& ear : ears) {
      const double onset = ear.delay + energy_onset(ear.samples);
      range = {std::min(range[0], onset), std::max(range[1], onset)};
    }
  }
  return range;
}

}  // namespace earshot::spatial
