#pragma once

#include <future>
#include <memory>
#include <optional>
#include <vector>

#include "cli/console.h"
#include "cli/play_options.h"
#include "errors/cancellation.h"
#include "files/watcher.h"
#include "inputs/sound_library.h"
#include "output/audition.h"

namespace earshot::cli {

/// Decides what `earshot play` plays: which version of the scene, from where, and which sources.
/// Reloading an edited scene, seeking and going back to the start of a region are slow. So another
/// thread prepares a new Audition while the present one plays on, and the caller then crossfades to
/// it. An Audition is a render of the scene from some position.
///
/// The region is the stretch from --from to --to. Without --to it is the whole scene.
class Playback {
 public:
  /// The selection says which sources are soloed or muted. It may change only if `is_adjustable` is
  /// set. `options` and `library` must outlive this object.
  Playback(const PlayOptions& options, preflight::PreparedScene prepared,
           inputs::SoundLibrary& library, bool is_adjustable);
  ~Playback() { quitting_.request(); }
  Playback(const Playback&) = delete;
  Playback& operator=(const Playback&) = delete;

  output::Audition& audition() { return *audition_; }
  [[nodiscard]] const preflight::PreparedScene& prepared() const { return *audition_->prepared(); }
  [[nodiscard]] Frame clock() const { return audition_->clock(); }

  /// The frames up to the end of the region. Negative after a fade has run past the end.
  [[nodiscard]] Frame frames_left() const { return end_of(prepared()) - clock(); }
  /// Whether the region is over, and will not be repeated.
  [[nodiscard]] bool has_ended() const { return frames_left() <= 0 && !repeats_region(); }
  /// Whether the region is over, and its next pass has not yet taken over.
  [[nodiscard]] bool awaits_repeat() const { return frames_left() <= 0 && repeats_region(); }
  [[nodiscard]] bool is_seeking() const { return seek_target_.has_value(); }

  void seek_by(double seconds);
  void restart() { seek_target_ = begin_of(prepared()); }

  [[nodiscard]] const scene::Selection& selection() const { return selection_; }
  void select(scene::Selection selection);

  /// Looks for edits, and starts the preparations that are due. Call it before each block.
  void work_ahead();

  /// Switches to a new audition if one is ready and due. Returns the previous one, or else null.
  std::unique_ptr<output::Audition> switch_if_ready();
  /// How long the fade from the previous audition should be. It fits in one pass of a loop.
  [[nodiscard]] Frame crossfade_frames() const;

 private:
  using SharedScene = std::shared_ptr<const preflight::PreparedScene>;

  /// What the other thread hands back after a seek or a reload.
  struct Next {
    std::unique_ptr<output::Audition> audition;  ///< null after a broken edit
    std::vector<scene::Input> inputs;
    std::optional<Frame> target;  ///< the frame that the user's keys asked for, if any
    /// Whether it must first catch up with the time that playback has reached meanwhile.
    bool follows_clock;
  };

  /// Where --from lies in a scene, or 0 if an edit has made the scene too short for that.
  [[nodiscard]] Frame first_frame(const preflight::PreparedScene& prepared) const;
  [[nodiscard]] Frame begin_of(const preflight::PreparedScene& prepared) const;
  [[nodiscard]] Frame end_of(const preflight::PreparedScene& prepared) const;
  [[nodiscard]] bool repeats_region() const;
  /// A new audition that stands at `frame`, for a seek, an edit or a loop. Safe to call on any
  /// thread.
  [[nodiscard]] std::unique_ptr<output::Audition> audition_at(const SharedScene& prepared,
                                                              const scene::Selection& selection,
                                                              Frame frame) const;

  void prepare_seek(SharedScene prepared, Frame frame);
  void prepare_repeat();
  void prepare_reload();
  std::unique_ptr<output::Audition> take_next();
  std::unique_ptr<output::Audition> take_repeat();

  const PlayOptions& options_;
  inputs::SoundLibrary& library_;  ///< keeps the HRTF, with its filters, from one edit to the next
  bool is_adjustable_;
  Cancellation quitting_;  ///< stops the other threads
  mixer::Execution execution_;
  scene::Selection selection_;
  std::unique_ptr<output::Audition> audition_;
  std::optional<Frame> seek_target_;  ///< set by the keys, until playback is there
  files::Watcher watcher_;
  Stopwatch stopwatch_;
  double next_watch_ = 0;  ///< in seconds of `stopwatch_`
  SharedScene repeated_;   ///< the scene from which `repeat_` is made
  // The futures come last, so that their threads end before the other members are destroyed.
  std::future<Next> next_;
  std::future<std::unique_ptr<output::Audition>> repeat_;  ///< the region's next pass
};

}  // namespace earshot::cli
