#pragma once

#include "scene/read/reading.h"

namespace earshot::scene {

/// Reads one item of a scene's `events`, after the sources and effects that it may name. Throws
/// Fault.
void read_event(const Field& field, Reading& reading);

}  // namespace earshot::scene
