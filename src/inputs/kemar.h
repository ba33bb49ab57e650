#pragma once

#include <optional>

#include "inputs/input.h"
#include "spatial/hrtf/hrir_set.h"

namespace earshot::inputs {

/// The responses of `file`, if it is the MIT KEMAR file that libmysofa ships, under any name. They
/// are exactly what `spatial::read_sofa` gives. But libmysofa takes longer to unpack that file than
/// Earshot takes to render a short scene, so the build has done that in advance. Returns nothing
/// for any other file, for a pipe, and in a build that could not unpack the file.
std::optional<spatial::HrirSet> unpacked_kemar(const Input& file);

}  // namespace earshot::inputs
