#pragma once

#include <cmath>
#include <optional>

#include "errors/cancellation.h"
#include "scene/read/read_scene.h"

namespace earshot::preflight {

/// A scene that is ready to render: it has passed every check, and its length is known.
struct PreparedScene {
  scene::Scene scene;
  Frame frames;

  [[nodiscard]] int rate() const { return scene.output.device.rate; }
  [[nodiscard]] int channels() const { return scene.output.device.channels(); }
  [[nodiscard]] double seconds(Frame frame) const { return static_cast<double>(frame) / rate(); }
  [[nodiscard]] double seconds() const { return seconds(frames); }
  /// The nearest frame to a time in seconds.
  [[nodiscard]] Frame frame_at(double time) const { return std::llround(time * rate()); }
};

/// Finds the length of a scene that was read, and makes the checks that need the length or a silent
/// run. A silent run plays the scene without mixing it. This function also completes the scene with
/// what only such runs can tell, such as when buses are ducked. The result is empty if `scene` is
/// empty, or if a check finds an error. Silent runs of a long scene can take minutes, so this
/// throws Cancelled soon after `cancellation` is requested.
std::optional<PreparedScene> prepare(std::optional<scene::Scene> scene,
                                     scene::Diagnostics& diagnostics,
                                     const Cancellation& cancellation = kNeverCancelled);

}  // namespace earshot::preflight
