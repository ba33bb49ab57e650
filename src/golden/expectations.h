#pragma once

#include "output/scene_renderer.h"
#include "preflight/prepared_scene.h"

namespace earshot::golden {

/// Returns a sentence for each of the scene's `expect` entries that does not hold. Levels are
/// measured in `audio`, the scene's rendered file. States and trace columns come from playing the
/// scene silently. Another OpenAL library has no trace, so with one, entries on trace columns are
/// skipped.
std::vector<std::string> check_expectations(const preflight::PreparedScene& prepared,
                                            const std::filesystem::path& audio,
                                            const output::RendererOptions& options);

}  // namespace earshot::golden
