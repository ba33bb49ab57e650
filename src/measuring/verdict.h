#pragma once

#include <optional>
#include <vector>

#include "measuring/expectation.h"
#include "measuring/measure.h"

namespace earshot::measuring {

/// Decides whether another engine's recording of one source matches the scene, and explains it if
/// not. A reading is the gain that the recording shows for the source over a short time. The whole
/// recording may be louder or quieter by a constant level, which is chosen from all the sources. So
/// the constructor first finds the level that suits this source, and `result_at` then judges the
/// source at the chosen level.
class Verdict {
 public:
  /// At least one reading must not be buried, that is, lost in noise or silence. `source`,
  /// `readings` and `options` must outlive the verdict.
  Verdict(const ExpectedSource& source, const Readings& readings, const MeasureOptions& options);

  /// The constant level that suits this source best.
  [[nodiscard]] double level_db() const { return guess_.level_db; }

  /// Whether the scene's own settings explain the source, at that level.
  [[nodiscard]] bool is_right_but_for_level() const;

  /// The result if the recording's constant level is `level_db`.
  [[nodiscard]] SourceResult result_at(double level_db) const;

 private:
  [[nodiscard]] bool can_name_settings() const;
  [[nodiscard]] std::vector<Guess> explain_at(std::optional<double> level_db) const;
  [[nodiscard]] std::optional<fitting::Fit> fit_of(const SourceResult& result,
                                                   const Guess& guess) const;
  [[nodiscard]] std::vector<fitting::Point> points_of(const Guess& guess) const;

  const ExpectedSource* source_;
  const Readings* readings_;
  const MeasureOptions* options_;
  Comparison comparison_;
  std::vector<Guess> explanations_;  ///< settings that suit the readings, at any level
  Guess guess_;                      ///< the first of those, or else the scene's settings
};

}  // namespace earshot::measuring
