#pragma once

#include <string>
#include <vector>

#include "golden/levels.h"
#include "output/scene_renderer.h"
#include "preflight/prepared_scene.h"

namespace earshot::golden {

/// Suggests why a scene failed on another OpenAL library. docs/openal.md lists the known
/// differences between Earshot and OpenAL Soft. This returns a sentence for each one that applies
/// at a time when the levels are further apart than `tolerance` allows. `expected` and `actual` are
/// the levels of the scene's stored render and of the library's render.
std::vector<std::string> name_known_differences(const preflight::PreparedScene& prepared,
                                                const Levels& expected, const Levels& actual,
                                                const scene::Tolerance& tolerance,
                                                const mixer::Execution& execution);

}  // namespace earshot::golden
