#pragma once

#include <string>
#include <vector>

#include "math/vec3.h"

struct MYSOFA_HRTF;

namespace earshot::spatial {

/// Where the source of each measurement lies, seen from the file's listener, on our axes. The file
/// must have a `SourcePosition` for each. Adds to `doubts` if the listener's pose makes no sense.
std::vector<Vec3> source_positions(const MYSOFA_HRTF& sofa, std::vector<std::string>& doubts);

}  // namespace earshot::spatial
