#pragma once

#include <memory>
#include <span>
#include <vector>

#include "player/sequencer.h"
#include "player/trace.h"
#include "scene/scene.h"

namespace earshot::player {

/// Plays a scene on an OpenAL implementation. The player keeps a virtual clock, and alternates
/// between making the AL calls that are due and rendering up to the next call, so every call acts
/// at its exact frame. The scene and the implementation must outlive the player.
class Player {
 public:
  Player(const scene::Scene& scene, AlImplementation& openal);

  /// Plays the next frames into `interleaved`. With a null pointer, time passes but nothing is
  /// mixed, which is far quicker.
  void render(Frame frames, float* interleaved);

  /// Renders up to the frame `end`, and gives `receive` the trace rows of the frames in `instants`.
  /// A trace row says how one source is heard at one frame. There may be up to kMaxInstants such
  /// frames, in rising order, from `clock()` on and before `end`.
  void render_traced(Frame end, float* interleaved, std::span<const Frame> instants,
                     const TraceReceiver& receive);

  /// Makes the calls of the next frame without rendering it, so that the states which they lead to
  /// can be read.
  void make_due_calls();

  /// The trace rows of the last frame rendered, in the order of the scene's sources.
  std::vector<TraceRow> observe();

  /// The next frame to be rendered.
  [[nodiscard]] Frame clock() const { return clock_; }

  /// The frame of the next AL call; kNever if none is left.
  [[nodiscard]] Frame next_due() const { return sequencer_->next_due(); }

  /// The state of the source at this index in the scene. A source whose plays overlap is playing
  /// or paused while any of them is.
  al::SourceState state_of(int source);

  // These three convert between a source's index in the scene and its AL names; see Sequencer.
  [[nodiscard]] std::span<const al::SourceName> names_of(int source) const {
    return sequencer_->names_of(source);
  }
  [[nodiscard]] al::SourceName name_of(int source) const { return sequencer_->name_of(source); }
  [[nodiscard]] int index_of(al::SourceName name) const { return sequencer_->index_of(name); }

 private:
  AlImplementation& openal_;
  int channels_;
  std::unique_ptr<Sequencer> sequencer_;
  Frame clock_ = 0;
};

}  // namespace earshot::player
