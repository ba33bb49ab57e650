#pragma once

#include "scene/read/reading.h"

namespace earshot::scene {

/// Reads a source's `labels`, which become extra columns of the trace. They are added to those that
/// the source has from `defaults`, and replace any of the same name. Throws Fault.
void read_labels(const Field& object, Source& source);

/// Reads the `labels` of a sound in a take. Throws Fault.
void read_labels(const Field& object, Sound& sound);

}  // namespace earshot::scene
