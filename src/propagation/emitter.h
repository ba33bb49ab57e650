#pragma once

#include <bitset>
#include <memory>
#include <vector>

#include "propagation/path_set.h"

namespace earshot::propagation {

/// A source on the rendering side. It takes the source's commands, each at its frame, feeds them to
/// its paths, and reports back. `now` is always the next frame to be rendered.
class Emitter {
 public:
  /// `geometries` must outlive this.
  Emitter(std::shared_ptr<al::Progress> progress, std::span<const Geometry> geometries,
          std::pmr::memory_resource* memory);

  /// While changes are held, a constant set on a busy source is not heard before `release_held`.
  void take(Frame now, const al::SourceAction& action, const Timing& timing);
  void release_held(Frame now);

  /// Keeps an action for a frame of the next `render`, or for its end. It must last until then.
  void expect(Frame frame, const al::SourceAction& action) {
    expected_.push_back({frame, &action});
  }

  void reset_delay();
  void drop_voices(Frame now);

  /// Plays [from, to) into `output`, or silently if that is null, and reports.
  void render(Frame from, Frame to, const RenderContext& context, mixer::Output* output);

  /// Tells the state machine how far it is.
  void report(Frame now, const Timing& timing);
  [[nodiscard]] bool has_news() const { return commands_reported_ != commands_taken_; }

  /// Whether anything is sounding or on its way.
  [[nodiscard]] bool is_busy() const { return paths_->is_busy() || !outgoing_.empty(); }

  /// Whether a source that was stopped at `now` will not be heard again.
  [[nodiscard]] bool is_silent_for_good(Frame now) const {
    return outgoing_.empty() && paths_->has_only_commands_of(now);
  }

  bool loops_for_ever(Frame now) { return paths_->loops_for_ever(now); }

  /// The frame after the last that has sounded, fades included.
  [[nodiscard]] Frame quiet_from() const { return std::max(quiet_from_, paths_->quiet_from()); }

  /// The slots that it has ever sent to, by index.
  [[nodiscard]] const std::bitset<al::kMaxSlots>& slots_fed() const { return slots_fed_; }

  /// What was heard by the direct path at `frame`, the last one rendered.
  [[nodiscard]] std::optional<Heard> observe(Frame frame, const Surroundings& surroundings) const {
    return paths_->direct().observe(frame, surroundings);
  }

 private:
  struct Expected {
    Frame frame;
    const al::SourceAction* action;
  };

  void play(Frame from, Frame to, const RenderContext& context, mixer::Output* output);

  Pooled<PathSet> paths_;
  /// Sound in flight from before the source was reused for a sound that has no place.
  std::pmr::vector<Pooled<PathSet>> outgoing_;
  std::pmr::vector<Expected> expected_;
  std::shared_ptr<al::Progress> progress_;
  std::int64_t commands_taken_ = 0;
  std::int64_t commands_reported_ = 0;
  std::uint64_t held_ = 0;  ///< a bit for each attribute
  Frame quiet_from_ = 0;    ///< of outgoing sound that has ended
  std::bitset<al::kMaxSlots> slots_fed_;
  al::Properties newest_;
};

}  // namespace earshot::propagation
