#pragma once

#include <span>
#include <vector>

#include "output/capture_feed.h"
#include "output/scene_renderer.h"

namespace earshot::output {

/// One run through a scene, for live play. It can start at any frame, and from there gives the same
/// samples as a render from the beginning.
class Playhead {
 public:
  Playhead(preflight::PreparedScene prepared, const mixer::Execution& execution);

  /// Moves forward to `frame` with no output. Unless the scene has filters, effects, a room, air or
  /// a limiter, that costs far less than playing. With any of them, the frames on the way must be
  /// mixed. If there are more than `longest_lead_in`, only the last that many are mixed, and the
  /// reverberation of earlier sound is missing.
  void skip_to(Frame frame, Frame longest_lead_in = kNever);

  /// Fills `interleaved` with the next frames. It goes on past the end of the scene, since a fade
  /// may last that long.
  void render(std::span<float> interleaved) { renderer_.render_past_end(interleaved); }

  /// Gives live input to the sources that have a `capture` sound. Call it before each `render`.
  void feed(std::span<const float> interleaved, int channels) {
    capture_.feed(interleaved, channels);
  }

  /// The trace rows of the last frame rendered.
  std::vector<player::TraceRow> observe() { return renderer_.player().observe(); }

  [[nodiscard]] Frame clock() const { return renderer_.clock(); }
  [[nodiscard]] std::int64_t repaired_samples() const { return openal_.repaired_samples(); }

 private:
  SceneRenderer renderer_;
  player::OwnAl& openal_;  ///< the renderer's
  CaptureFeed capture_;
};

}  // namespace earshot::output
