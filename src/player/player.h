#pragma once

#include <functional>
#include <map>
#include <set>
#include <vector>

#include "player/call_player.h"
#include "player/trace.h"
#include "scene/scene.h"

namespace earshot::player {

/// Turns a scene into AL commands, each given at its exact frame of a virtual clock.
/// The scene and the engine must outlive it.
class Player {
 public:
  Player(const scene::Scene& scene, AlImplementation& openal);

  /// Plays on, into `interleaved` or, if that is null, with no sound.
  void render(Frame frames, float* interleaved);

  /// Plays on to the frame `end`, and gives `receive` the trace of up to kMaxInstants frames on the
  /// way.
  void render_traced(Frame end, float* interleaved, std::span<const Frame> instants,
                     const std::function<void(const TraceRow&)>& receive);

  /// Gives the commands of the next frame without rendering it, so that their states can be read.
  void give_due_commands();

  /// The trace of the last frame rendered.
  std::vector<TraceRow> observe();

  /// The next frame to be rendered.
  [[nodiscard]] Frame clock() const { return clock_; }

  /// The frame of the last start, stop or event.
  [[nodiscard]] Frame last_command() const { return agenda_.empty() ? 0 : agenda_.back().frame; }

  /// 0 while a take's source does not exist.
  [[nodiscard]] al::SourceName name_of(int source) const {
    return calls_ ? calls_->name_of(source) : sources_[source].name;
  }
  [[nodiscard]] int index_of(al::SourceName name) const {
    return calls_ ? calls_->index_of(name) : static_cast<int>(name) - 1;
  }

 private:
  /// In place of a source's index.
  static constexpr int kListener = -1;

  struct Step {
    enum class Kind { start, stop, event };

    Frame frame;
    Kind kind;
    int index;  ///< of the source or the event
  };

  struct Played {
    al::SourceName name{};
    al::Setting position;
    const al::ModelInfo* model = nullptr;
    std::optional<bool> distance_delay;
  };

  /// An object's index with one of its attributes.
  using Lane = std::pair<int, al::Attribute>;

  struct Jump {
    Frame frame;
    const tracks::Track* track;
  };

  /// The frame of the next command; kNever if there is none.
  [[nodiscard]] Frame next_due() const;

  void create_sources();
  void plan_agenda();
  void take_due_steps();
  void take(const Step& step);
  void run(const scene::Event& event, int source);
  void set(int object, const scene::Settings& settings);
  void set_world(const scene::Settings& settings);
  void follow(Lane lane, const tracks::Track& track);
  void send(Lane lane, const al::Setting& setting);
  void send_model(const Played& source);
  void reset_delay(int object);

  const scene::Scene& scene_;
  AlImplementation& openal_;
  Frame clock_ = 0;
  std::optional<CallPlayer> calls_;  ///< for a take, in place of all below
  std::vector<Played> sources_;
  Played listener_;
  Played world_;
  std::vector<scene::Effect> effects_;
  bool models_per_source_ = false;
  std::vector<Step> agenda_;
  std::size_t next_step_ = 0;
  std::map<Lane, Jump> jumps_;  ///< where each track that is being followed jumps next
  std::set<std::pair<Frame, Lane>> jumps_by_frame_;
};

}  // namespace earshot::player
