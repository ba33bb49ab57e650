#pragma once

#include <algorithm>
#include <numbers>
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

/// Turns the natural logarithm of a ratio of powers into dB. It is also the size in dB of a small
/// change in power, for each unit of the change's share.
inline constexpr double kDbPerLogPower = 10 / std::numbers::ln10;

/// A ratio of powers in decibels, and no less than -300.
inline double power_db(double ratio) {
  return kDbPerLogPower * portable::log(std::max(ratio, 1e-30));
}

/// Turns -0 into 0, so that no minus sign is printed for it. Other values stay as they are.
inline double without_negative_zero(double value) { return value + 0.0; }

}  // namespace earshot::measuring
