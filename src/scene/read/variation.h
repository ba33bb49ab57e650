#pragma once

#include "scene/read/field.h"
#include "scene/variation.h"

namespace earshot::scene {

/// Reads a `vary` into `variation`, which keeps what the field leaves out. Null resets all of it.
/// Throws Fault.
void read_variation(const Field& field, Variation& variation);

}  // namespace earshot::scene
