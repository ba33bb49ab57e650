#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "scene/scene.h"

namespace earshot::output {

/// A source's name as a file name with ".wav", different for every name. What could lead out of a
/// folder, hide the file or upset another system is written as %XX.
std::string stem_file_name(std::string_view source);

/// The indices of the sources that get a stem: all but those of a take that never play.
std::vector<int> sources_with_stems(const scene::Scene& scene);

}  // namespace earshot::output
