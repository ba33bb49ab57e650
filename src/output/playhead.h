#pragma once

#include "output/scene_renderer.h"
#include "preflight/prepared_scene.h"

namespace earshot::output {

/// One run through a scene, for live play. From any starting frame it gives the samples of a
/// render.
class Playhead {
 public:
  Playhead(preflight::PreparedScene prepared, const mixer::Execution& execution);

  /// Moves on to `frame` with no output. Without filters, effects, a room and air, that costs far
  /// less than playing.
  void skip_to(Frame frame);

  void render(std::span<float> interleaved) {
    player_.render(std::ssize(interleaved) / prepared_.channels(), interleaved.data());
  }

  /// Gives input at the output's rate to the sources that have a capture sound, in place of
  /// their fallback. Call it before each `render`.
  void feed(std::span<const float> interleaved, int channels);

  [[nodiscard]] const preflight::PreparedScene& program() const { return prepared_; }
  [[nodiscard]] Frame clock() const { return player_.clock(); }
  [[nodiscard]] std::int64_t repaired_samples() const { return openal_.repaired_samples(); }

 private:
  void append(al::SourceName source, std::vector<float> samples);

  preflight::PreparedScene prepared_;
  player::OwnAl openal_;
  player::Player player_;
  std::vector<al::SourceName> fed_;
  bool feeding_ = false;
};

}  // namespace earshot::output
