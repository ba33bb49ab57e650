#pragma once

#include <vector>

#include "files/search.h"
#include "golden/baseline.h"
#include "golden/verify.h"

namespace earshot::golden {

/// Compares the goldens (stored renders) of `scenes` with the earlier ones in `baseline`, and
/// renders nothing. The scenes must be all that a search finds in the baseline's path. There is a
/// result for each of them, and then one for each earlier golden that is gone.
///
/// A golden that is missing, altered or older than its scene's inputs fails, because the comparison
/// would hide a change. Throws Cancelled if that is requested through the options.
std::vector<Result> compare_with_baseline(const std::vector<files::FoundFile>& scenes,
                                          const Baseline& baseline, const VerifyOptions& options,
                                          inputs::SoundLibrary& library);

}  // namespace earshot::golden
