#pragma once

#include <vector>

#include "files/search.h"
#include "golden/result.h"

namespace earshot::golden {

/// Completes `results`, which are those of the scenes that a search found. It adds a failure for
/// each path that the search could not enter, and for each orphan. An orphan is a golden, a scene's
/// stored render, whose scene is gone. A file that any of the scenes reads is no orphan.
///
/// Returns a warning for files that may be either an orphan or the output of `render`.
std::vector<files::Gap> add_unverified(const files::Search& search, std::vector<Result>& results);

}  // namespace earshot::golden
