#pragma once

#include "scene/read/reading.h"

/// Reads the filters on a source's direct path and on its sends to effects. The readers throw
/// Fault.
namespace earshot::scene {

/// A source's `filter`, which acts on its direct path.
void read_filter(const Field& field, Reading& reading, Settings& settings);

/// A source's `sends`. They replace all the sends that it had, such as those from `defaults`.
void read_sends(const Field& list, Reading& reading, Settings& settings);

}  // namespace earshot::scene
