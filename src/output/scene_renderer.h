#pragma once

#include <functional>
#include <span>

#include "foreign/openal_library.h"
#include "player/own_al.h"
#include "player/player.h"
#include "player/trace.h"

namespace earshot::output {

struct RendererOptions {
  mixer::Execution execution;
  Frame block = 8192;       ///< frames handed over at a time
  double trace_rate = 100;  ///< instants a second, at most the sample rate
  std::shared_ptr<const foreign::OpenAlLibrary>
      openal;  ///< plays in place of our own engine, with no trace
  propagation::Components parts{};
};

/// Those who take the results as they come. `trace` may be empty.
struct Receivers {
  std::function<void(std::span<const float> interleaved)> audio;
  std::function<void(const player::TraceRow&)> trace;
};

/// What went wrong while a scene was played.
struct RenderProblems {
  std::vector<std::string> shortcomings;  ///< what the scene needs and the engine lacks
  std::int64_t repaired_samples = 0;      ///< see AlImplementation::repaired_samples
};

/// Plays the first `frames` frames of a scene, in constant memory.
RenderProblems render_blocks(const scene::Scene& scene, Frame frames,
                             const RendererOptions& options, const Receivers& receivers);

/// The message for samples that had to be made finite.
std::string describe_repairs(std::int64_t repaired_samples);

/// The engine that `options` asks for.
std::unique_ptr<player::AlImplementation> make_al(const scene::Scene& scene,
                                                  const RendererOptions& options);

}  // namespace earshot::output
