#pragma once

#include "cli/arguments.h"
#include "scene/selection.h"

/// --solo and --mute, which `render`, `play` and `report` share.
namespace earshot::cli {

void declare_selection(Arguments& arguments, scene::Selection& selection);

/// Prints an error for each soloed or muted name that matches nothing, and a warning if no source
/// is left. Returns false if there was an error.
bool accepts_selection(const scene::Scene& scene, const scene::Selection& selection);

}  // namespace earshot::cli
