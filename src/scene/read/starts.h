#pragma once

#include "scene/read/reading.h"

namespace earshot::scene {

/// Reads a source's `start`: a time, a list of times, null, or a repeating interval. The source's
/// `stop` must have been read, as it ends an interval. Throws Fault.
void read_starts(const Field& field, const Reading& reading, Source& source);

}  // namespace earshot::scene
