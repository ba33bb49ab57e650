#pragma once

#include <string>
#include <vector>

#include "scene/scene.h"

namespace earshot::golden {

/// Hashes of what a golden was made from: the text of a NAME.inputs file. `scene` has its meaning.
std::string fingerprint_of(const scene::Scene& scene);

struct Blame {
  std::string cause;  ///< "scene", "file", "engine" or "unknown"
  std::string sentence;
};

/// What has changed since `recorded` was written. Empty text stands for a missing file.
Blame assign_blame(const std::string& recorded, const std::string& present);

}  // namespace earshot::golden
