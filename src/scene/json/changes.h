#pragma once

#include "scene/json/json.h"
#include "scene/overrides.h"

namespace earshot::scene {

/// Applies one `--set PATH=VALUE` to a scene's JSON, and creates any missing objects on the way. In
/// a path such as `sources.car.gain`, a source is given by its name, and an item of any list by its
/// index from 0. Throws Fault if the change cannot be applied.
void apply_change(const Change& change, Json& root);

}  // namespace earshot::scene
