#pragma once

#include "output/render_files.h"

namespace earshot::report {

/// The page that `earshot report` writes for one scene.
struct ScenePage {
  std::string html;
  std::vector<std::string> warnings;  ///< from rendering the sound
};

/// Renders the scene, and makes a self-contained HTML page with its sound, a map on which the
/// sources move as it plays, and charts of gain, distance and Doppler shift. Throws InputError if
/// the scene is empty or too large for a page.
ScenePage scene_page(preflight::PreparedScene prepared, const output::RendererOptions& options,
                     const output::Progress& progress);

}  // namespace earshot::report
