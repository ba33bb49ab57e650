#pragma once

#include "output/scene_renderer.h"
#include "preflight/prepared_scene.h"

namespace earshot::golden {

/// Returns a sentence for each of the scene's `expect` entries that does not hold. Levels are
/// measured in `audio`, the scene's rendered file. States, trace columns and attenuations come from
/// playing the scene silently. Another OpenAL library has no trace, so with one, entries on trace
/// columns and attenuations are skipped.
std::vector<std::string> check_expectations(const preflight::PreparedScene& prepared,
                                            const std::filesystem::path& audio,
                                            const output::RendererOptions& options);

}  // namespace earshot::golden
