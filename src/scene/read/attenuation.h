#pragma once

#include "al/setting.h"
#include "scene/read/field.h"
#include "scene/settings.h"

namespace earshot::scene {

/// Reads a source's `attenuation`: a JSON object. Its key `engine` names another vendor's audio
/// engine, such as Godot. Its other keys are that engine's settings for gain over distance. Returns
/// the curve as a value of the attribute `distance_curve`. A JSON null removes the curve.
///
/// `inherited` holds the source's settings so far, such as those from the scene's `defaults`. An
/// object with no `engine` starts from the inherited attenuation, and changes only the keys that it
/// gives. It is an error if no attenuation is inherited. Throws Fault.
al::Setting read_attenuation(const Field& field, const Settings& inherited);

}  // namespace earshot::scene
