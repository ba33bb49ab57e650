#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "measuring/comparison.h"

namespace earshot::measuring {

/// Fits a Guess at how another engine played a source to that source's readings. A reading is the
/// gain that the engine's recording shows over a short time.
///
/// The caller chooses which settings differ from the scene's. The tuner finds their values, the
/// recording's constant level, and the lag: how far the source's motion runs behind its sound. It
/// uses least squares with a loss that grows only linearly for large errors, so that a glitch in
/// the recording has little effect.
class Tuner {
 public:
  /// The level is fitted unless `level_db` is given. `comparison` must outlive the tuner.
  Tuner(const Comparison& comparison, std::optional<double> level_db);

  /// Adds the settings in `unknown`, of which there may be up to three, to the guess's changes.
  /// They start at the best point of a coarse grid. Then the values of all the changes, the lag and
  /// the level are improved together.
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

  [[nodiscard]] std::size_t free_numbers(const Guess& guess) const;
  [[nodiscard]] Guess moved(Guess guess, const std::vector<double>& change) const;
  [[nodiscard]] std::vector<double> slopes_of(const Guess& guess,
                                              const std::vector<double>& residuals,
                                              std::size_t index) const;
  [[nodiscard]] Guess descend(Guess guess) const;

  const Comparison* comparison_;
  std::optional<double> level_db_;
  std::vector<const Reading*> sample_;  ///< a few hundred of the readings
  double nearest_ = 0;                  ///< of the distances, and above 0
  double furthest_ = 0;
};

}  // namespace earshot::measuring
