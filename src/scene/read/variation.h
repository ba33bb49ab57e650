#pragma once

#include "scene/read/field.h"
#include "scene/variation.h"

namespace earshot::scene {

/// Reads a source's `vary`: the ranges from which each play draws a factor on its pitch and on its
/// gain. A key that is left out keeps its value in `variation`, such as that from `defaults`. A
/// JSON null resets all of `variation`. Throws Fault.
void read_variation(const Field& field, Variation& variation);

}  // namespace earshot::scene
