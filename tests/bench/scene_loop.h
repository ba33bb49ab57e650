#pragma once

#include "bench/crowd.h"
#include "bench/measure.h"
#include "output/scene_renderer.h"
#include "scene/read/read_scene.h"

namespace earshot::bench {

/// Plays a crowd as `earshot render` does once it has read the scene, on one thread.
class SceneLoop {
 public:
  explicit SceneLoop(const Crowd& crowd) : scene_(scene_of(crowd)) {}

  /// Returns the processor time that it took.
  double play_a_second() {
    return processor_seconds_of([this] { player_.render(Crowd::kRate, out_.data()); });
  }

 private:
  static scene::Scene scene_of(const Crowd& crowd) {
    inputs::SoundLibrary library;
    scene::Diagnostics diagnostics("crowd.json");
    if (auto scene = scene::parse_scene(crowd.scene(), "crowd.json", {}, library, diagnostics))
      return std::move(*scene);
    throw std::logic_error("the crowd is no valid scene");
  }

  scene::Scene scene_;
  player::OwnAl engine_{scene_, {.threads = 1}, {}};
  player::Player player_{scene_, engine_};
  std::vector<float> out_ = std::vector<float>(std::size_t{2} * Crowd::kRate);
};

}  // namespace earshot::bench
