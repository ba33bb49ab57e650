#pragma once

#include <optional>

#include "errors/cancellation.h"
#include "scene/scene.h"

namespace earshot::preflight {

/// A source that is still playing at the limit on durations, scene::kMaxSeconds.
struct Overrun {
  std::optional<int> source;  ///< its index, if it is known
  bool loops = false;         ///< whether that source never ends
};

/// Looks for an overrun by playing the scene silently at very low sample rates. That takes seconds,
/// where playing to the limit at the real rate would take minutes. It may miss a source that
/// overruns by less than a minute.
std::optional<Overrun> find_overrun(const scene::Scene& scene, const Cancellation& cancellation);

}  // namespace earshot::preflight
