// `earshot verify --expect-only`. A game that runs in real time never plays the same twice, so no
// stored render can test it. Its `expect` entries can.

#pragma once

#include "golden/result.h"
#include "output/render_files.h"

namespace earshot::golden {

/// Checks a scene's `expect` entries, and sets the status and the findings of `result`. A scene
/// with no entries is skipped. The scene is mixed only if an entry is about the output's level.
void verify_entries_alone(const preflight::PreparedScene& prepared,
                          const output::RendererOptions& options, const output::Progress& progress,
                          Result& result);

}  // namespace earshot::golden
