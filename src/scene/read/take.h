#pragma once

#include "scene/overrides.h"
#include "scene/read/reading.h"

namespace earshot::scene {

/// Reads a take: a scene whose `calls` are those that an OpenAL program made. The calls create the
/// sources. The scene's `defaults` and `sources` then give values that override the program's.
/// `root` is the top level of the scene. Throws Fault.
void read_take(const Fields& root, const Overrides& overrides, Reading& reading);

}  // namespace earshot::scene
