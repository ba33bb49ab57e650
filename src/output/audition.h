#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "output/mute_switches.h"
#include "output/playhead.h"
#include "scene/selection.h"

namespace earshot::output {

/// One run through a scene for live play, with some sources soloed or muted.
///
/// It plays a part of the scene: a copy that has only the selected sources. That gives the same
/// samples as a render of the selection. But adding a source to a part means playing it again from
/// the start, which may take minutes. So an adjustable audition, whose selection may change as it
/// plays, also runs the whole scene with the other sources switched off. The whole scene's samples
/// can differ from the part's in their rounding, or by passing through the limiter, so they are
/// heard only from the first change of the selection on.
class Audition {
 public:
  Audition(std::shared_ptr<const preflight::PreparedScene> prepared,
           const scene::Selection& selection, bool is_adjustable,
           const mixer::Execution& execution);

  /// Changes which sources are heard, with a fade of `fade_frames`. A new selection needs an
  /// adjustable audition.
  void select(const scene::Selection& selection, Frame fade_frames);

  // These three move ahead with no output, render the next frames, and take live input. See
  // Playhead, which does the work.
  void skip_to(Frame frame, Frame longest_lead_in = kNever);
  void render(std::span<float> interleaved);
  void feed(std::span<const float> interleaved, int channels);

  /// How each source that sounded in the last frame was heard. A source that is not selected has a
  /// gain of 0. Empty unless the audition is adjustable.
  std::vector<player::TraceRow> observe();

  /// The whole scene.
  [[nodiscard]] const std::shared_ptr<const preflight::PreparedScene>& prepared() const {
    return prepared_;
  }
  /// The indices of the selected sources, in rising order.
  [[nodiscard]] const std::vector<int>& selected() const { return selected_; }
  [[nodiscard]] Frame clock() const { return heard().clock(); }
  [[nodiscard]] std::int64_t repaired_samples() const { return heard().repaired_samples(); }

 private:
  [[nodiscard]] const Playhead& heard() const { return part_ ? *part_ : *whole_; }

  std::shared_ptr<const preflight::PreparedScene> prepared_;
  std::vector<int> selected_;
  std::unique_ptr<Playhead> part_;        ///< null while `whole_` alone is heard
  std::unique_ptr<Playhead> whole_;       ///< null unless the audition is adjustable
  std::optional<MuteSwitches> switches_;  ///< those of `whole_`
  /// Once the selection has changed: how many frames of the fade from `part_` to `whole_` are done.
  std::optional<Frame> handed_over_;
  std::vector<float> part_block_;
};

}  // namespace earshot::output
