#pragma once

#include <functional>
#include <span>

#include "player/own_engine.h"
#include "player/player.h"
#include "player/trace.h"

namespace earshot::player {

struct PerformanceOptions {
  mixer::Execution execution;
  Frame block = 8192;       ///< frames handed over at a time
  double trace_rate = 100;  ///< instants a second, at most the sample rate
};

/// Those who take the results as they come. `trace` may be empty.
struct Audience {
  std::function<void(std::span<const float> interleaved)> audio;
  std::function<void(const TraceRow&)> trace;
};

/// Plays the first `frames` frames of a scene on our own engine, in constant memory.
void perform(const scene::Scene& scene, Frame frames, const PerformanceOptions& options,
             const Audience& audience);

}  // namespace earshot::player
