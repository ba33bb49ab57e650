#pragma once

#include "scene/read/reading.h"

namespace earshot::scene {

/// Reads one item of a scene's `events`, after the sources and effects that it may name. Throws
/// Fault.
void read_event(const Field& field, Reading& reading);

/// Does what needs the order of the events in time, once all are read: sorts each source's changes
/// of sound, and checks each `offset` against the sound that its source then has.
void finish_events(Reading& reading, Diagnostics& diagnostics);

}  // namespace earshot::scene
