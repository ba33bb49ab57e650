#pragma once

#include <optional>
#include <span>
#include <vector>

#include "fitting/fit.h"

namespace earshot::fitting {

/// Finds the settings of one distance model whose worst error at some points is least. The result
/// is the global optimum, and needs no first guess.
///
/// Each of OpenAL's laws is a straight line on suitable axes: the gain over distance for the linear
/// law, 1 / gain over distance for the inverse law, and log gain over log distance for the exponent
/// law. Clamping makes the line level before the reference distance and after the maximum distance.
/// An allowed error gives each point a band of gains, and whether a line passes through all the
/// bands is a linear program in two unknowns. Bisection finds the least error for which one does.
class ModelSearch {
 public:
  /// Values that the search may not change.
  struct Fixed {
    std::optional<double> gain = {};
    std::optional<double> reference_distance = {};  ///< only together with `gain`
    bool never_levels_off = false;                  ///< no maximum distance may stop the fall
  };

  struct Result {
    Settings settings;
    double worst_db;
  };

  /// `points` are in order of distance, with gains between the limits. They must outlive the
  /// search. The model's law is not `none`.
  ModelSearch(acoustics::DistanceModel model, std::span<const Point> points, Limits limits);

  /// The closest settings, or nothing if their worst error is above `most_db`. The search finds
  /// only lines that fall, so `most_db` must be less than the error of the best constant gain.
  [[nodiscard]] std::optional<Result> closest(const Fixed& fixed, double most_db) const;

 private:
  /// A place on the axes on which the law is straight. `y` rises as the gain falls.
  struct Place {
    double x;
    double y;
  };

  struct Line {
    double intercept;
    double slope;
  };

  [[nodiscard]] std::optional<Settings> within(const Fixed& fixed, double error_db) const;
  [[nodiscard]] static std::optional<Line> line_between(std::span<const Place> loud_edges,
                                                        std::span<const Place> quiet_edges);
  [[nodiscard]] Settings settings_of(Line line, const Fixed& fixed, double gain,
                                     std::optional<double> last_gain) const;
  [[nodiscard]] double x_of(double distance) const;
  [[nodiscard]] double y_of(double gain) const;

  acoustics::DistanceModel model_;
  std::span<const Point> points_;
  Limits limits_;
  std::vector<Place> places_;  ///< one for each point
};

}  // namespace earshot::fitting
