#pragma once

#include "scene/read/read_scene.h"

namespace earshot::preflight {

/// A scene that has passed every check, with its length.
struct PreparedScene {
  scene::Scene scene;
  Frame frames;

  [[nodiscard]] int rate() const { return scene.output.device.rate; }
  [[nodiscard]] int channels() const { return scene.output.device.channels(); }
  [[nodiscard]] double seconds(Frame frame) const { return static_cast<double>(frame) / rate(); }
  [[nodiscard]] double seconds() const { return seconds(frames); }
};

/// Finds the length of a scene that was read. Empty if there is no scene or it gains an error.
std::optional<PreparedScene> prepare(std::optional<scene::Scene> scene,
                                     scene::Diagnostics& diagnostics);

}  // namespace earshot::preflight
