#include "rays/echogram.h"

#include <algorithm>

namespace earshot::rays {

Echogram::Echogram(std::vector<Arrivals> bins, double mean_free_path)
    : beyond_(std::move(bins)), mean_free_path_(mean_free_path) {
  // Summing from the end keeps the precision of the quiet bins.
  beyond_.emplace_back();
  for (std::size_t bin = beyond_.size() - 1; bin-- > 0;) beyond_[bin].add(beyond_[bin + 1], 1);
}

double Echogram::place_of(double detour) const {
  return bin_of(std::clamp(detour / mean_free_path_, 0.0, 1e12));
}

double Echogram::mean_energy(int bin) const {
  double sum = 0;
  for (int octave = 0; octave < kOctaves && bin < bins(); ++octave)
    sum += beyond_[bin].energy[octave] - beyond_[bin + 1].energy[octave];
  return sum / kOctaves;
}

Arrivals Echogram::between(double from, double to) const {
  Arrivals sum{};
  const auto add_beyond = [&](double detour, float sign) {
    const double place = place_of(detour);
    if (place >= bins()) return;
    const auto bin = static_cast<int>(place);
    Arrivals own = beyond_[bin];
    own.add(beyond_[bin + 1], -1);
    // The difference is taken first, so that an empty bin adds exactly nothing.
    Arrivals later = beyond_[bin];
    later.add(own, -static_cast<float>(place - bin));
    sum.add(later, sign);
  };
  add_beyond(from, 1);
  add_beyond(to, -1);
  return sum;
}

}  // namespace earshot::rays
