#pragma once

#include <vector>

namespace earshot::acoustics {

/// A drawn gain over distance. It holds its end values, and is never negative.
struct DistanceCurve {
  enum class Interpolation { linear, step, spline };

  struct Point {
    double distance;
    double gain;
    double slope = 0;  ///< for a spline

    friend bool operator==(const Point&, const Point&) = default;
  };

  std::vector<Point>
      points;  ///< one or more, whose distances never go back; two at one make a jump
  Interpolation interpolation = Interpolation::linear;

  [[nodiscard]] double gain_at(double distance) const;

  friend bool operator==(const DistanceCurve&, const DistanceCurve&) = default;
};

}  // namespace earshot::acoustics
