#pragma once

#include <vector>

namespace earshot::acoustics {

/// A custom attenuation curve: gain over distance, through given points. Before the first point and
/// after the last, it keeps their gains. It is never negative.
struct DistanceCurve {
  enum class Interpolation { linear, step, spline };

  struct Point {
    double distance;
    double gain;
    double slope = 0;  ///< gain per unit of distance; only a spline uses it

    friend bool operator==(const Point&, const Point&) = default;
  };

  /// One or more, in order of distance. Two points at the same distance make a jump.
  std::vector<Point> points;
  Interpolation interpolation = Interpolation::linear;

  [[nodiscard]] double gain_at(double distance) const;

  friend bool operator==(const DistanceCurve&, const DistanceCurve&) = default;
};

}  // namespace earshot::acoustics
