#pragma once

#include "files/search.h"
#include "golden/verify.h"

namespace earshot::golden {

/// What is left of goldens whose scenes are gone.
struct Orphans {
  std::vector<Result> failures;      ///< where an .inputs file proves that it was a golden
  std::vector<files::Gap> doubtful;  ///< as a trace with its audio, which `render` also writes
};

/// `results` are those of the search's scenes. A file that one of them reads is no golden.
Orphans find_orphans(const files::Search& search, std::span<const Result> results);

}  // namespace earshot::golden
