#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "naming/matching.h"
#include "scene/scene.h"

namespace earshot::naming {

/// One sound file of a take, and what was found in it.
struct TakeFile {
  std::string spelling;  ///< as the calls give it
  int rate = 0;
  Frame frames = 0;
  std::vector<Span> buffers{};  ///< the spans that the calls use, in order
  std::vector<Match> matches{};
};

/// Matches each sound file that the take's calls use, in the order of first use.
std::vector<TakeFile> match_take(const scene::Scene& take, const Catalog& catalog, int threads);

}  // namespace earshot::naming
