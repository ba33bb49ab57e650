#pragma once

#include <memory>
#include <vector>

#include "effects/effect.h"
#include "mixer/linear_gain.h"
#include "mixer/mixer.h"
#include "mixer/return.h"

namespace earshot::mixer {

/// Runs an effect on what is sent to it, into the output or into another slot.
class RenderedSlot {
 public:
  explicit RenderedSlot(std::pmr::memory_resource* memory) : running_(memory) {}

  /// From `frame` on. A new effect, or none, takes over as the old one fades out.
  void set(const std::shared_ptr<effects::Effect>& effect, double gain, int target, Frame frame,
           Mixer& mixer);

  /// The index of the slot that it feeds; kNoSlot for the output.
  [[nodiscard]] int target() const { return target_; }
  /// The one before that, which it fades out of.
  [[nodiscard]] int former_target() const { return former_target_; }
  [[nodiscard]] bool is_empty() const { return running_.empty(); }

  /// Plays the frames of `output`, with its send channel `index` as the input.
  void render(int index, Frame from, Frame to, Output& output);

 private:
  struct Running {
    std::shared_ptr<effects::Effect> effect;
    Return out;
    float wanted_gain;
    LinearGain gain;
    Frame begin;  ///< of the gain's segment
    Frame end;
    int target;  ///< at the segment's end
    int target_at_begin;
    Frame silent_from = kNever;  ///< once it has been replaced
  };

  void run(Running& running, const float* in, Frame from, int count, Output& output) const;

  std::pmr::vector<Running> running_;  ///< the newest is last
  int target_ = kNoSlot;
  int former_target_ = kNoSlot;
};

}  // namespace earshot::mixer
