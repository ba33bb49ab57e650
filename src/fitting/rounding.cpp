#include "fitting/rounding.h"

#include <algorithm>
#include <cmath>

#include "math/portable.h"

namespace earshot::fitting {

std::vector<double> roundings_of(double value) {
  constexpr int kMostDigits = 9;
  // Outside these bounds, the powers of ten below are not exact.
  if (!(value > 1e-13 && value < 1e22)) return {value};
  std::vector<double> roundings;
  const double log10 = portable::gain_to_decibels(value) / 20;  // `portable` has no log10
  const int leading = static_cast<int>(std::floor(log10));      // the place of the first digit
  for (int place = leading; place > leading - kMostDigits; --place) {
    double power = 1;
    for (int i = 0; i < std::abs(place); ++i) power *= 10;
    const double units = place < 0 ? value * power : value / power;
    const double nearer = std::floor(units + 0.5);
    for (const double whole : {nearer, nearer > units ? nearer - 1 : nearer + 1}) {
      const double rounded = place < 0 ? whole / power : whole * power;
      if (std::ranges::count(roundings, rounded) == 0) roundings.push_back(rounded);
    }
  }
  roundings.push_back(value);
  return roundings;
}

}  // namespace earshot::fitting
