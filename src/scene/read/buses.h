#pragma once

#include <string>

#include "scene/read/reading.h"

namespace earshot::scene {

/// Reads a scene's `buses`, which are named groups of sources that share a gain. A bus's `duck`
/// lowers it while other buses play. Throws Fault, for example if buses duck each other in a cycle.
void read_buses(const Field& object, Reading& reading);

/// Reads a source's `bus`, which must name a declared bus. A JSON null means no bus, and gives an
/// empty name. Throws Fault.
std::string read_source_bus(const Field& field, const Reading& reading);

/// Warns of each bus that has no source.
void warn_of_unused_buses(const Scene& scene, Diagnostics& diagnostics);

}  // namespace earshot::scene
