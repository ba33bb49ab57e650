#include "acoustics/distance_curve.h"

#include <algorithm>

namespace earshot::acoustics {

double DistanceCurve::gain_at(double distance) const {
  if (engine) return engine->gain_at(distance);
  const auto to = std::ranges::upper_bound(points, distance, {}, &Point::distance);
  if (to == points.begin()) return to->gain;
  const Point& from = *std::prev(to);
  if (to == points.end() || interpolation == Interpolation::step) return from.gain;
  const double span = to->distance - from.distance;
  const double share = (distance - from.distance) / span;
  const double rise = to->gain - from.gain;
  const double line = from.gain + share * rise;
  if (interpolation == Interpolation::linear) return line;
  // A cubic Hermite spline, written as the straight line plus a correction for the two slopes.
  const double correction =
      (1 - share) * (from.slope * span - rise) - share * (to->slope * span - rise);
  return std::max(0.0, line + share * (1 - share) * correction);
}

}  // namespace earshot::acoustics
