#pragma once

#include <optional>
#include <vector>

#include "errors/cancellation.h"
#include "measuring/tuner.h"

namespace earshot::measuring {

struct SearchOptions {
  std::optional<double> level_db;  ///< the recording's constant level, if it is known
  double within_db = 0.5;          ///< a guess explains the readings if no error is greater
  const Cancellation* cancellation = &kNeverCancelled;
};

/// Finds the fewest changes that explain a source's readings. The result has every such set of
/// changes that does so equally well, with the likeliest first. It is one explanation with no
/// changes if the scene's own settings do, and is empty if nothing does.
std::vector<Guess> explain(const Comparison& comparison, const SearchOptions& options);

}  // namespace earshot::measuring
