#pragma once

#include <string>

#include "scene/read/reading.h"

namespace earshot::scene {

/// Reads a scene's `buses`, and refuses ducks that form a cycle.
void read_buses(const Field& object, Reading& reading);

/// Reads a source's `bus`, which is the name of a declared bus, or null for none, which gives an
/// empty name. Throws Fault.
std::string read_source_bus(const Field& field, const Reading& reading);

/// Warns of each bus that has no source.
void warn_of_unused_buses(const Scene& scene, Diagnostics& diagnostics);

}  // namespace earshot::scene
