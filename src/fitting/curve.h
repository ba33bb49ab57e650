#pragma once

#include <algorithm>
#include <vector>

#include "acoustics/distance.h"

/// Compares curves of gain over distance, and fits OpenAL's distance models to them.
namespace earshot::fitting {

struct Point {
  double distance;
  double gain;
};

/// The distances over which curves are compared. `from` is below `to`, and is not negative.
struct Range {
  double from;
  double to;
};

/// No distance between 0 and this is looked at. The unclamped exponent model grows without limit
/// there.
inline constexpr double kLeastDistance = 1e-12;

/// The gains to which a curve is clamped before it is compared. Without a floor, silence would
/// be infinitely many dB from any sound. The ceiling is the source's `max_gain`.
struct Limits {
  double floor = 0.001;  ///< above 0; -60 dB by default
  double ceiling = 1;    ///< above `floor`

  [[nodiscard]] double clamp(double gain) const { return std::clamp(gain, floor, ceiling); }

  friend bool operator==(const Limits&, const Limits&) = default;
};

/// A source's gain over distance: its attenuation times its own gain, clamped to the limits.
struct Curve {
  acoustics::Attenuation attenuation;
  double gain = 1;
  Limits limits = {};

  [[nodiscard]] double gain_at(double distance) const {
    return limits.clamp(gain * attenuation.gain_at(distance));
  }
};

/// Points of the curve in order of distance, close enough to show its shape. They include the ends
/// of the range, each corner that the curve is known to have, and both sides of each jump. A jump
/// is a distance at which the gain changes at once.
std::vector<Point> sample(const Curve& curve, Range range);

/// How much louder `other` is than `first` at a distance, in dB.
double difference_db(const Curve& first, const Curve& other, double distance);

struct Difference {
  double db;  ///< as difference_db() gives it, so it has a sign
  double distance;
};

/// The largest difference anywhere in the range, to within 0.001 dB. Its distance has as few
/// digits as will show that difference.
Difference worst_difference(const Curve& first, const Curve& other, Range range);

}  // namespace earshot::fitting
