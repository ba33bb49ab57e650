#pragma once

#include <string>
#include <vector>

#include "math/vec3.h"

struct MYSOFA_HRTF;

namespace earshot::spatial {

/// Where the source of each measurement lies, relative to the SOFA file's listener, on Earshot's
/// axes (+X right, +Y up, -Z ahead). The file must have a `SourcePosition` for each measurement.
/// Adds to `warnings` if the listener's pose makes no sense.
std::vector<Vec3> source_positions(const MYSOFA_HRTF& sofa, std::vector<std::string>& warnings);

}  // namespace earshot::spatial
