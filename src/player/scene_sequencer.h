#pragma once

#include <vector>

#include "player/agenda.h"
#include "player/distance_models.h"
#include "player/sequencer.h"
#include "player/track_follower.h"
#include "scene/scene.h"

namespace earshot::player {

/// Turns a scene of sources and events into AL calls. It creates one AL source for each of the
/// scene's sources and one effect slot for each effect, and then works through the scene's starts,
/// stops and events. The scene and the implementation must outlive it.
class SceneSequencer final : public Sequencer {
 public:
  SceneSequencer(const scene::Scene& scene, AlImplementation& openal);

  [[nodiscard]] Frame next_due() const override;
  void make_due_calls(Frame frame) override;
  [[nodiscard]] bool allows_look_ahead() const override { return true; }

  [[nodiscard]] al::SourceName name_of(int source) const override {
    return static_cast<al::SourceName>(source + 1);
  }
  [[nodiscard]] int index_of(al::SourceName name) const override {
    return static_cast<int>(name) - 1;
  }

 private:
  void create_sources();
  void act_on(const Cue& cue);
  void run_event(const scene::Event& event);
  void run_event_on(al::SourceName source, const scene::Event& event);
  void set_source(al::SourceName source, const scene::Settings& settings);
  void set_world(const scene::Settings& settings);
  void follow_tracks(al::SourceName object, const scene::Settings& settings);
  void send_effect(al::SlotName slot, const scene::Effect& effect);

  const scene::Scene& scene_;
  AlImplementation& openal_;
  TrackFollower tracks_;
  DistanceModels models_;
  std::vector<scene::Effect> effects_;  ///< the scene's, with the changes of events so far
  std::vector<Cue> agenda_;
  std::size_t next_cue_ = 0;
  Frame now_ = 0;  ///< the frame whose calls are being made
};

}  // namespace earshot::player
