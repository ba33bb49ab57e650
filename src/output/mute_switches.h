#pragma once

#include <memory>
#include <span>
#include <vector>

#include "scene/scene.h"

namespace earshot::output {

/// A switch for each source of a scene, which silences the source while the scene is being
/// rendered. A switch multiplies the source's fader, the gain that a bus gives its sources. The
/// fader acts at the listener, so a switch is heard at once, however far the sound has travelled,
/// and reverberation that has begun rings on. A switch that is on changes no sample.
class MuteSwitches {
 public:
  /// Fits the switches into `scene`, all of them on. That scene is then for one render only.
  explicit MuteSwitches(scene::Scene& scene);

  /// Turns on the sources at these indices, which must be in rising order, and turns off the rest.
  /// The gains move for `fade_frames`, from just after `clock`, the next frame to be rendered. Call
  /// it only between blocks of the render.
  void turn_on_only(std::span<const int> sources, Frame clock, Frame fade_frames);

 private:
  /// The gain of one switch over time.
  struct Fade {
    double from = 1;
    double to = 1;
    double begin = 0;  ///< in seconds
    double end = 0;    ///< in seconds

    [[nodiscard]] double at(double seconds) const;
  };

  double rate_;
  std::vector<std::shared_ptr<Fade>> fades_;  ///< by source; shared with the scene's tracks
};

}  // namespace earshot::output
