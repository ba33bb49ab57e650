#pragma once

#include <deque>
#include <memory>
#include <vector>

#include "dsp/block_convolver.h"
#include "mixer/workspace.h"
#include "player/timeline.h"
#include "response/dry_sound.h"

namespace earshot::response {

/// Plays one still source through its impulse response. Its dry sound is convolved in large blocks,
/// on a grid that starts at its first play, so the samples do not depend on how the frames are
/// split among calls. The gains of its bus and of the listener act on the result.
class ConvolvedSource {
 public:
  /// `alone` is a scene with only that source. `site` has the components that the response is to
  /// hold. For `gain_changes`, see ConvolutionPlan.
  ConvolvedSource(scene::Scene alone, std::shared_ptr<const propagation::Site> site,
                  bool gain_changes, mixer::Execution execution);

  /// The frame of the first play; kNever if there is none.
  [[nodiscard]] Frame first_frame() const { return first_frame_; }
  /// Whether all frames from the last `add` on are silent. The response has then been freed.
  [[nodiscard]] bool has_ended() const { return has_ended_; }

  /// Makes the response now, and keeps it until the source has ended. Otherwise `add` makes it as
  /// it is needed, and frees it for each long rest between plays.
  void warm_up();

  /// Adds the frames [from, to) to `output`. Frames may be skipped between calls.
  void add(Frame from, Frame to, mixer::Output& output);

 private:
  void begin();
  void rest();
  void make_convolver();
  void convolve_through(Frame dry_frame);
  void note_audible(std::span<const float> played);
  void add_audible(Frame from, Frame to, mixer::Output& output);
  [[nodiscard]] float gain_at(Frame tick_end) const;
  void add_with_gain(Frame from, Frame to, mixer::Output& output) const;

  scene::Scene alone_;
  std::shared_ptr<const propagation::Site> site_;
  bool gain_changes_;
  mixer::Execution execution_;
  player::Timelines timelines_;
  Frame first_frame_;
  Frame dry_start_;  ///< the frame at which a new `dry_` begins, which is on the grid of blocks
  player::Timeline fader_;
  player::Timeline listener_gain_;
  // These three take the memory, and exist only while the source plays or rings.
  std::unique_ptr<DrySound> dry_;
  std::unique_ptr<dsp::BlockConvolver> convolver_;
  std::vector<float> block_;  ///< of the dry sound
  int restarts_ = 0;          ///< how often `dry_` has been freed for a rest
  // The convolver's sizes; 0 until it is first made.
  Frame block_frames_ = 0;
  Frame partitions_ = 0;
  player::FrameSpan taps_{};  ///< the response's frames, from the first that is not 0
  /// The frames of output that the dry sound reaches, in order. All others are left silent, since
  /// the transforms spread their rounding noise over whole blocks, even ahead of the sound.
  std::deque<player::FrameSpan> audible_;
  bool keeps_response_ = false;
  bool has_ended_ = false;
};

}  // namespace earshot::response
