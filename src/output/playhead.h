#pragma once

#include "output/performance.h"
#include "preflight/program.h"

namespace earshot::output {

/// One run through a scene, for live play. From any starting frame it gives the samples of a
/// render.
class Playhead {
 public:
  Playhead(preflight::Program program, const mixer::Execution& execution);

  /// Moves on to `frame` with no output. Without filters, effects, a room and air, that costs far
  /// less than playing.
  void skip_to(Frame frame);

  void render(std::span<float> interleaved) {
    player_.render(std::ssize(interleaved) / program_.channels(), interleaved.data());
  }

  /// Gives input at the output's rate to the sources that have a capture sound, in place of
  /// their fallback. Call it before each `render`.
  void feed(std::span<const float> interleaved, int channels);

  [[nodiscard]] const preflight::Program& program() const { return program_; }
  [[nodiscard]] Frame clock() const { return player_.clock(); }
  [[nodiscard]] std::int64_t repaired_samples() const { return engine_.repaired_samples(); }

 private:
  void append(al::SourceName source, std::vector<float> samples);

  preflight::Program program_;
  player::OwnEngine engine_;
  player::Player player_;
  std::vector<al::SourceName> fed_;
  bool feeding_ = false;
};

}  // namespace earshot::output
