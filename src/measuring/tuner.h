#pragma once

#include <optional>
#include <vector>

#include "measuring/comparison.h"

namespace earshot::measuring {

/// Given which settings are changed, finds the values that suit a source's readings best, with the
/// path's lag and the constant level. It uses least squares with a loss that grows only linearly
/// for large errors, so that a glitch in the recording has little effect.
class Tuner {
 public:
  /// The level is fitted unless `level_db` is given. `comparison` must outlive the tuner.
  Tuner(const Comparison& comparison, std::optional<double> level_db);

  /// Tries a grid of values for the settings in `unknown`, and then improves all of the guess's
  /// numbers from the best of those.
  [[nodiscard]] Guess tune(Guess guess, const std::vector<Setting>& unknown) const;

  [[nodiscard]] double cost_of(const Guess& guess) const;

  /// The guess with the level that makes its median error 0, unless the level is given.
  [[nodiscard]] Guess with_typical_level(Guess guess) const;

  /// The least and the greatest value that a setting is given.
  [[nodiscard]] std::pair<double, double> limits_of(Setting setting) const;

 private:
  /// A reading's error, and the size of error that is usual for that reading.
  struct Miss {
    double db;
    double scale_db;
  };

  [[nodiscard]] std::vector<Miss> misses_of(const Guess& guess) const;
  [[nodiscard]] std::vector<double> residuals_of(const Guess& guess) const;
  [[nodiscard]] double grid_value(Setting setting, double share) const;

  [[nodiscard]] Guess moved(Guess guess, const std::vector<double>& change) const;
  [[nodiscard]] Guess descend(Guess guess) const;

  const Comparison* comparison_;
  std::optional<double> level_db_;
  std::vector<const Reading*> sample_;  ///< a few hundred of the readings
  double nearest_ = 0;                  ///< of the distances, and above 0
  double furthest_ = 0;
};

}  // namespace earshot::measuring
