#pragma once

#include <functional>
#include <span>

#include "foreign/openal_library.h"
#include "player/own_engine.h"
#include "player/player.h"
#include "player/trace.h"

namespace earshot::output {

struct PerformanceOptions {
  mixer::Execution execution;
  Frame block = 8192;       ///< frames handed over at a time
  double trace_rate = 100;  ///< instants a second, at most the sample rate
  std::shared_ptr<const foreign::OpenAlLibrary>
      openal;  ///< plays in place of our own engine, with no trace
  propagation::Parts parts{};
};

/// Those who take the results as they come. `trace` may be empty.
struct Receivers {
  std::function<void(std::span<const float> interleaved)> audio;
  std::function<void(const player::TraceRow&)> trace;
};

/// What went wrong while a scene was played.
struct Mishaps {
  std::vector<std::string> shortcomings;  ///< what the scene needs and the engine lacks
  std::int64_t repaired_samples = 0;      ///< see Engine::repaired_samples
};

/// Plays the first `frames` frames of a scene, in constant memory.
Mishaps perform(const scene::Scene& scene, Frame frames, const PerformanceOptions& options,
                const Receivers& receivers);

/// The message for samples that had to be made finite.
std::string describe_repairs(std::int64_t repaired_samples);

/// The engine that `options` asks for.
std::unique_ptr<player::Engine> make_engine(const scene::Scene& scene,
                                            const PerformanceOptions& options);

}  // namespace earshot::output
