#pragma once

#include "output/scene_renderer.h"
#include "preflight/prepared_scene.h"

namespace earshot::golden {

/// A sentence for each of the scene's `expect` entries that does not hold. Levels are those of
/// `audio`, its rendered file. With another OpenAL library, trace columns are passed over.
std::vector<std::string> check_expectations(const preflight::PreparedScene& prepared,
                                            const std::filesystem::path& audio,
                                            const output::RendererOptions& options);

}  // namespace earshot::golden
