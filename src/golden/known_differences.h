#pragma once

#include <string>
#include <vector>

#include "golden/levels.h"
#include "output/scene_renderer.h"
#include "preflight/prepared_scene.h"

namespace earshot::golden {

/// For a scene that failed on another OpenAL library: a sentence for each difference between
/// Earshot and OpenAL Soft, of those that docs/openal.md lists, that is at work where the levels
/// are further apart than `tolerance` allows. `expected` and `actual` are the golden's levels and
/// the library's.
std::vector<std::string> name_known_differences(const preflight::PreparedScene& prepared,
                                                const Levels& expected, const Levels& actual,
                                                const scene::Tolerance& tolerance,
                                                const mixer::Execution& execution);

}  // namespace earshot::golden
