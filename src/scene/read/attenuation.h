#pragma once

#include "al/setting.h"
#include "scene/read/field.h"
#include "scene/settings.h"

namespace earshot::scene {

/// Reads `attenuation`, another audio engine's curve of gain over distance, as a value of the
/// attribute `distance_curve`. Null means no curve. `inherited` holds the source's settings so far,
/// such as those from the scene's `defaults`. An object without `engine` starts from the
/// attenuation in there, and changes only the values that it gives. Throws Fault.
al::Setting read_attenuation(const Field& field, const Settings& inherited);

}  // namespace earshot::scene
