#pragma once

#include "scene/read/json.h"
#include "scene/read/read_scene.h"

namespace earshot::scene {

/// Puts a value at its path, and makes the objects on the way that are missing. A source goes by
/// its name, and an item of any list by its index from 0. Throws Fault.
void apply_change(const Change& change, Json& root);

}  // namespace earshot::scene
