#pragma once

#include <optional>

#include "scene/scene.h"

namespace earshot::preflight {

/// Why a scene does not end within the limit on durations.
struct Overrun {
  std::optional<int> source;  ///< its index, if it is known
  bool loops = false;         ///< whether that source never ends
};

/// Looks for an overrun in seconds, where playing to the limit would take minutes, by playing the
/// scene at low sample rates. It misses a source that overruns by less than a minute.
std::optional<Overrun> find_overrun(const scene::Scene& scene);

}  // namespace earshot::preflight
