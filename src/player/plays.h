// Lists the plays of a scene's sounds without mixing them. The list is never stored, so memory does
// not grow with the length of the scene.

#pragma once

#include <functional>
#include <memory>

#include "engine/run_observer.h"
#include "errors/cancellation.h"
#include "math/extent.h"
#include "scene/scene.h"

namespace earshot::player {

/// Up to a few hundredths of a second of one play, as its direct sound reaches the listener. A play
/// is one start of a sound on a source; a pause, a seek or a loop does not make another. Times are
/// frames of the output. A stretch is valid only during the call that is given it.
struct PlayStretch {
  int sound;         ///< an index into Scene::sounds
  int source;        ///< an index into Scene::sources
  Frame play_start;  ///< when the play was first heard
  bool begins_play;
  Frame frames;       ///< how long the stretch is
  Frame first_read;   ///< the first frame of `run.playlist` that it plays
  Frame frames_read;  ///< about how many frames of that it plays
  /// The settings that are in force. They apply only if `run.is_spatialised`.
  acoustics::Attenuation attenuation;
  Extent distance;
  Extent distance_gain;
  Extent gain;                  ///< the final gain before panning, as in a trace
  const engine::HeardRun& run;  ///< the ticks that the stretch is a part of
};

using PlayReceiver = std::function<void(const PlayStretch&)>;

/// Plays the first `frames` frames of a scene silently, and gives `receive` every stretch of every
/// play. The stretches of one play come in order of time.
class PlayFollower {
 public:
  PlayFollower(const scene::Scene& scene, Frame frames, const Cancellation& cancellation,
               PlayReceiver receive);
  ~PlayFollower();
  PlayFollower(const PlayFollower&) = delete;
  PlayFollower& operator=(const PlayFollower&) = delete;

  /// Plays on up to `frame`, or to the end if that is sooner.
  void follow_to(Frame frame);

 private:
  class Observer;

  std::unique_ptr<Observer> observer_;
};

}  // namespace earshot::player
