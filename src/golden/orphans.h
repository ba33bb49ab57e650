#pragma once

#include <span>

#include "files/search.h"
#include "golden/result.h"

namespace earshot::golden {

/// A golden is a scene's stored render. An orphan is a golden whose scene is gone, so that nothing
/// checks it.
struct Orphans {
  std::vector<Result> failures;      ///< certain orphans, proved by an .inputs or .levels file
  std::vector<files::Gap> doubtful;  ///< files that may instead be the output of `render`
};

/// Looks for orphans among the files that a search for scenes came across. `results` are those of
/// the scenes that it found; a file that any of those scenes reads is an input, and so no orphan.
Orphans find_orphans(const files::Search& search, std::span<const Result> results);

}  // namespace earshot::golden
