#pragma once

#include <memory>
#include <span>
#include <vector>

#include "player/agenda.h"
#include "player/distance_models.h"
#include "player/play_pool.h"
#include "player/sequencer.h"
#include "player/track_follower.h"
#include "scene/scene.h"

namespace earshot::player {

/// Turns a scene of sources and events into AL calls. It creates one effect slot for each effect,
/// and one AL source for each of the scene's sources. A source whose plays overlap gets several. A
/// PlayPool manages the AL sources of any source whose plays overlap or differ from one another. It
/// then works through the scene's starts, stops and events. The scene and the implementation must
/// outlive it.
class SceneSequencer final : public Sequencer {
 public:
  SceneSequencer(const scene::Scene& scene, AlImplementation& openal);

  [[nodiscard]] Frame next_due() const override;
  void make_due_calls(Frame frame) override;
  [[nodiscard]] bool allows_look_ahead() const override { return true; }
  [[nodiscard]] bool reads_states_at(Frame frame) const override;

  [[nodiscard]] std::span<const al::SourceName> names_of(int source) const override {
    return std::span(names_).subspan(playbacks_[source].first, scene_.sources[source].pool_size);
  }
  [[nodiscard]] al::SourceName name_of(int source) const override {
    const Playback& playback = playbacks_[source];
    return playback.pool ? playback.pool->latest() : names_[playback.first];
  }
  [[nodiscard]] int index_of(al::SourceName name) const override {
    return owners_[static_cast<std::size_t>(name) - 1];
  }
  [[nodiscard]] int sound_at(al::SourceName name, Frame emission,
                             std::optional<Frame> playlist_frame) const override;
  [[nodiscard]] bool queues_several_sounds() const override { return queues_several_sounds_; }

 private:
  /// How one of the scene's sources is played.
  struct Playback {
    std::size_t first;               ///< where its AL sources begin in `names_`
    std::unique_ptr<PlayPool> pool;  ///< null unless the source has varied plays
  };

  void create_source(int source);
  void act_on(const Cue& cue);
  void run_event(const scene::Event& event);
  void run_event_on(int source, const scene::Event& event);
  void command(al::Transition command, int source);
  void set_source(int source, const scene::Settings& settings);
  void seek(int source, double seconds);
  void set_world(const scene::Settings& settings);
  void follow_tracks(al::SourceName object, const scene::Settings& settings);
  void send_effect(al::SlotName slot, const scene::Effect& effect);

  const scene::Scene& scene_;
  AlImplementation& openal_;
  TrackFollower tracks_;
  DistanceModels models_;
  std::vector<scene::Effect> effects_;  ///< the scene's, with the changes of events so far
  ClipBuffers buffers_;
  Agenda agenda_;
  std::vector<al::SourceName> names_;  ///< of all AL sources, in order
  std::vector<int> owners_;            ///< for each of `names_`, its source's index in the scene
  std::vector<Playback> playbacks_;    ///< for each of the scene's sources
  std::vector<Frame> frames_that_read_states_;  ///< in order
  bool queues_several_sounds_ = false;
  Frame now_ = 0;  ///< the frame whose calls are being made
};

}  // namespace earshot::player
