#pragma once

#include <memory>
#include <optional>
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
  /// As `observe`, but with a row for each of a source's overlapping plays, and not sorted.
  std::vector<TraceRow> observe_plays();

  /// The next frame to be rendered.
  [[nodiscard]] Frame clock() const { return clock_; }

  /// The frame of the next AL call; kNever if none is left.
  [[nodiscard]] Frame next_due() const { return sequencer_->next_due(); }

  /// The state of the source at this index in the scene. A source whose plays overlap is playing
  /// or paused while any of them is.
  al::SourceState state_of(int source);

  /// The index in the scene's `sounds` of what is heard of an AL source at `frame`, after a travel
  /// time of `delay` seconds; kNoSound if the source has played nothing. In a queue of several
  /// sounds, the answer is for the last frame rendered.
  [[nodiscard]] int sound_heard(al::SourceName name, Frame frame, double delay) const;
  /// As `sound_heard`, for a caller inside a render, who knows when the sound left the source and
  /// which frame of the playlist is being read.
  [[nodiscard]] int sound_at(al::SourceName name, Frame emission, Frame playlist_frame) const {
    return sequencer_->sound_at(name, emission, playlist_frame);
  }
  /// The sound that the source at this index in the scene began last, or has reached in its queue.
  [[nodiscard]] int sound_of(int source) const;

  // These three convert between a source's index in the scene and its AL names; see Sequencer.
  [[nodiscard]] std::span<const al::SourceName> names_of(int source) const {
    return sequencer_->names_of(source);
  }
  [[nodiscard]] al::SourceName name_of(int source) const { return sequencer_->name_of(source); }
  [[nodiscard]] int index_of(al::SourceName name) const { return sequencer_->index_of(name); }

 private:
  /// Empty if the sound that was heard is muted.
  [[nodiscard]] std::optional<TraceRow> row_of(const propagation::Observation& seen,
                                               Frame frame) const;

  const scene::Scene& scene_;
  AlImplementation& openal_;
  int channels_;
  std::unique_ptr<Sequencer> sequencer_;
  Frame clock_ = 0;
};

}  // namespace earshot::player
