#include "acoustics/distance_curve.h"

#include <algorithm>
#include <span>

#include "math/portable.h"

namespace earshot::acoustics {
namespace {

double interpolate(std::span<const DistanceCurve::Point> points,
                   DistanceCurve::Interpolation interpolation, double distance) {
  using Point = DistanceCurve::Point;
  using Interpolation = DistanceCurve::Interpolation;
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
  return line + share * (1 - share) * correction;
}

}  // namespace

double bounded_gain_of(double decibels) {
  constexpr double kHighest = 770;  // the largest float is at 770.6 dB
  return portable::decibels_to_gain(std::min(decibels, kHighest));
}

double DistanceCurve::gain_at(double distance) const {
  if (engine) return engine->gain_at(distance);
  const double value = interpolate(points, interpolation, distance);
  if (in_db) return bounded_gain_of(value);
  return interpolation == Interpolation::spline ? std::max(0.0, value) : value;
}

}  // namespace earshot::acoustics
