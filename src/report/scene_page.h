#pragma once

#include "output/render_files.h"

namespace earshot::report {

struct ScenePage {
  std::string html;
  std::vector<std::string> warnings;  ///< from rendering the sound
};

/// A self-contained HTML page with the scene's sound, a map that moves with it, and charts.
/// Throws InputError if the scene is empty or too large for a page.
ScenePage scene_page(preflight::PreparedScene program, const output::RendererOptions& options,
                     const output::Progress& progress);

}  // namespace earshot::report
