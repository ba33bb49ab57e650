#pragma once

#include <algorithm>
#include <vector>

#include "math/portable.h"

namespace earshot::measuring {

/// The value that this share of the values lie below, without interpolation; 0 if there are none.
inline double quantile(std::vector<double> values, double share) {
  if (values.empty()) return 0;
  const auto place =
      values.begin() + static_cast<std::ptrdiff_t>(share * static_cast<double>(values.size() - 1));
  std::ranges::nth_element(values, place);
  return *place;
}

inline double median(std::vector<double> values) { return quantile(std::move(values), 0.5); }

/// A ratio of powers in decibels, and no less than -300.
inline double power_db(double ratio) {
  return 10 / std::numbers::ln10 * portable::log(std::max(ratio, 1e-30));
}

}  // namespace earshot::measuring
