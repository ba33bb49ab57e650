#pragma once

#include <memory>
#include <vector>

#include "effects/effect.h"
#include "mixer/linear_gain.h"
#include "mixer/mixer.h"
#include "mixer/return.h"

namespace earshot::mixer {

/// The mixer's side of an OpenAL auxiliary effect slot. It runs the slot's effect on what voices
/// send to it, and adds the result to the output or to another slot's input.
class RenderedSlot {
 public:
  explicit RenderedSlot(std::pmr::memory_resource* memory) : running_(memory) {}

  /// Changes the slot's settings from `frame` on. If the effect is a different one, or null, the
  /// old effect fades out while the new one starts. `target` is the index of the slot to feed, or
  /// kNoSlot for the output.
  void set(const std::shared_ptr<effects::Effect>& effect, double gain, int target, Frame frame,
           Mixer& mixer);

  /// The index of the slot that this slot feeds, or kNoSlot if it feeds the output.
  [[nodiscard]] int target() const { return target_; }
  /// The previous target, which still gets a fade-out after a change.
  [[nodiscard]] int former_target() const { return former_target_; }
  [[nodiscard]] bool is_empty() const { return running_.empty(); }

  /// Plays the frames [from, to), with the channel `index` of `output.sends` as the input.
  void render(int index, Frame from, Frame to, Output& output);

 private:
  /// An effect that is playing, or fading out after it was replaced.
  struct Running {
    std::shared_ptr<effects::Effect> effect;
    Return out;  ///< carries the effect's channels to the output
    float wanted_gain;
    LinearGain gain;
    Frame begin;  ///< `gain` ramps over the segment [begin, end), which ends at a tick
    Frame end;
    int target;  ///< at the segment's end
    int target_at_begin;
    Frame silent_from = kNever;  ///< set when the effect is replaced
  };

  void run(Running& running, const float* in, Frame from, int count, Output& output) const;

  std::pmr::vector<Running> running_;  ///< the newest is last
  int target_ = kNoSlot;
  int former_target_ = kNoSlot;
};

}  // namespace earshot::mixer
