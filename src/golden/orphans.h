#pragma once

#include <span>

#include "files/search.h"
#include "golden/result.h"

namespace earshot::golden {

/// Golden files (stored renders) whose scenes are gone, so that nothing checks them.
struct Orphans {
  std::vector<Result> failures;      ///< an .inputs or .levels file proves that they were goldens
  std::vector<files::Gap> doubtful;  ///< no proof: `render` also writes audio with a trace
};

/// Looks for orphans among the files that a search for scenes came across. `results` are those of
/// the scenes that it found; a file that any of those scenes reads is an input, and so no orphan.
Orphans find_orphans(const files::Search& search, std::span<const Result> results);

}  // namespace earshot::golden
