#pragma once

#include "output/performance.h"
#include "preflight/program.h"

namespace earshot::golden {

/// A sentence for each of the scene's `expect` entries that does not hold. Levels are those of
/// `audio`, its rendered file. With another OpenAL library, trace columns are passed over.
std::vector<std::string> check_expectations(const preflight::Program& program,
                                            const std::filesystem::path& audio,
                                            const output::PerformanceOptions& options);

}  // namespace earshot::golden
