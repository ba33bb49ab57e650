#pragma once

#include "al/setting.h"
#include "scene/read/field.h"
#include "scene/settings.h"

namespace earshot::scene {

/// Reads `attenuation`, another engine's curve of gain over distance, as a value of the attribute
/// `distance_curve`. Null means no curve. An object without `engine` changes some values of the
/// attenuation that `inherited` has from `defaults`. Throws Fault.
al::Setting read_attenuation(const Field& field, const Settings& inherited);

}  // namespace earshot::scene
