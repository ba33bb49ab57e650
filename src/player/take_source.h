#pragma once

#include <map>
#include <optional>
#include <vector>

#include "player/al_implementation.h"
#include "player/play_history.h"
#include "scene/scene.h"

namespace earshot::player {

/// One source of a take, which is a recording of an OpenAL program's calls. It repeats the
/// program's calls for that source, and follows which of the scene's sounds the source plays. So it
/// can apply that sound's `set`, and bring the program's values back for the next sound.
///
/// Everything that is passed by reference must outlive this object.
class TakeSource {
 public:
  TakeSource(const scene::Scene& scene, const scene::Source& source, AlImplementation& openal)
      : scene_(&scene), source_(&source), openal_(&openal) {}

  /// 0 while the source does not exist.
  [[nodiscard]] const al::SourceName& name() const { return name_; }

  /// Repeats a call of any kind but `set_source`.
  void replay(const scene::Call& call);
  /// Repeats a call of the kind `set_source`, unless the scene overrides the value.
  void set(al::Attribute attribute, const al::Setting& setting);

  /// Whether `follow_queue` must be called at each tick: the source is playing a queue of several
  /// sounds, and one of them has a `set`.
  [[nodiscard]] bool needs_following() const { return needs_following_; }
  /// Applies the `set` of the sound that the source has reached in its queue.
  void follow_queue();

  /// See Sequencer::sound_at.
  [[nodiscard]] int sound_at(Frame emission, std::optional<Frame> playlist_frame) const;

 private:
  void create();
  void change_queue(const scene::Call& call);
  void control(const scene::Call& call);
  void begin_sound(const scene::Call& call);
  void tune_for(int sound);
  void note_queue();
  [[nodiscard]] const scene::Sound* find(int sound) const {
    return sound == scene::kNoSound ? nullptr : &scene_->sounds[sound];
  }

  const scene::Scene* scene_;
  const scene::Source* source_;
  AlImplementation* openal_;
  al::SourceName name_{};
  std::vector<scene::Call> gathered_;  ///< the calls that name the sounds of the next queue change
  scene::SoundQueue queue_;
  Frame unqueued_ = 0;            ///< frames that have left the queue since it was last replaced
  bool is_muted_buffer_ = false;  ///< whether the queue is one static buffer of a muted sound
  bool needs_following_ = false;
  int tuned_for_ = scene::kNoSound;  ///< the sound whose `set` is in force
  PlayHistory<int> history_{scene::kNoSound};
  std::map<al::Attribute, al::Setting> program_values_;  ///< the last that the program set
};

}  // namespace earshot::player
