#pragma once

#include <optional>
#include <string>

#include "cli/recorder.h"
#include "output/scene_renderer.h"
#include "scene/overrides.h"

namespace earshot::cli {

/// The command line of `earshot play`.
struct PlayOptions {
  std::string scene;
  std::string device;
  InputOptions input;
  scene::Overrides overrides;
  output::RendererOptions renderer;
  double from = 0;           ///< in seconds
  std::optional<double> to;  ///< in seconds
  double latency_ms = 50;
  bool loop = false;
  bool watch = false;
  bool quiet = false;
  bool json = false;
};

}  // namespace earshot::cli
