#pragma once

#include <optional>
#include <vector>

#include "errors/cancellation.h"
#include "measuring/tuner.h"

namespace earshot::measuring {

/// An error of gain up to this size is too small to matter, unless the user says otherwise.
inline constexpr double kUsualWithinDb = 0.5;

struct SearchOptions {
  std::optional<double> level_db;     ///< the recording's constant level, if it is known
  double within_db = kUsualWithinDb;  ///< a guess explains the readings if no error is greater
  const Cancellation* cancellation = &kNeverCancelled;
};

/// Finds the fewest changes of settings that explain a source's readings, which are its levels as
/// measured in a recording. If several sets of changes do so equally well, the result has a guess
/// for each, with the likeliest first. If the scene's own settings do, it has one guess with no
/// changes. If nothing does, it is empty.
std::vector<Guess> explain(const Comparison& comparison, const SearchOptions& options);

}  // namespace earshot::measuring
