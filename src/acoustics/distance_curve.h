#pragma once

#include <optional>
#include <vector>

#include "acoustics/engine_curve.h"

namespace earshot::acoustics {

/// The gain of an interpolated level in decibels. It fits a float, however far a spline overshoots.
double bounded_gain_of(double decibels);

/// A custom attenuation curve: gain over distance, either through given points or by another audio
/// engine's formula. Before the first point and after the last, it keeps their gains. It is never
/// negative.
struct DistanceCurve {
  enum class Interpolation { linear, step, spline };

  struct Point {
    double distance;
    double gain;       ///< in decibels, if the curve is `in_db`
    double slope = 0;  ///< `gain` per unit of distance; only a spline uses it

    friend bool operator==(const Point&, const Point&) = default;
  };

  /// In order of distance. Two points at the same distance make a jump.
  std::vector<Point> points = {};
  Interpolation interpolation = Interpolation::linear;
  /// If set, this formula is the curve, and there are no points. Otherwise there is at least one.
  std::optional<EngineCurve> engine = {};
  bool in_db = false;  ///< whether the points hold decibels, and so are interpolated in decibels

  [[nodiscard]] double gain_at(double distance) const;

  friend bool operator==(const DistanceCurve&, const DistanceCurve&) = default;
};

}  // namespace earshot::acoustics
