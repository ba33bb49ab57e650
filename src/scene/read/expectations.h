#pragma once

#include "scene/read/reading.h"

namespace earshot::scene {

/// Reads one item of a scene's `expect`, which gives one Expectation for each value that it has.
/// Throws Fault.
void read_expectation(const Field& field, Reading& reading);

/// Reads a scene's `verify`. Throws Fault.
void read_verify(const Field& field, Scene& scene);

}  // namespace earshot::scene
