#pragma once

#include <array>
#include <bitset>
#include <optional>
#include <vector>

#include "al/slot_settings.h"
#include "mixer/rendered_slot.h"
#include "propagation/surroundings.h"

namespace earshot::engine {

/// All that a context plays after its voices: its effect slots, and the sum of its sound fields.
class EffectRack {
 public:
  explicit EffectRack(std::pmr::memory_resource* memory) : slots_(memory) {}

  /// Takes a slot's settings, or null for one that is deleted. They wait for `publish`.
  void set(al::SlotName name, std::shared_ptr<const al::SlotSettings> settings);
  void publish();

  /// Puts what was published into effect from `frame` on.
  void prepare(Frame frame, mixer::Mixer& mixer, propagation::Surroundings& surroundings);

  /// Plays [from, to), from what the mixer's last groups have sent.
  void render(Frame from, Frame to, mixer::Mixer& mixer, bool with_effects);

  [[nodiscard]] bool is_empty() const { return slots_.empty() && !has_fields_; }

  /// Lets go of all that sounds, as the output is about to change. New settings must follow, which
  /// do not wait for `publish`.
  void clear();

  /// Notes that a source which sends to `slots` has been quiet since `frame`.
  void note_input_end(const std::bitset<al::kMaxSlots>& slots, Frame frame);

  /// The frame at which the tails of all such sound are 90 dB down.
  [[nodiscard]] Frame quiet_from() const;

 private:
  struct Slot {
    mixer::RenderedSlot running;
    std::shared_ptr<const al::SlotSettings> commanded{};
    std::shared_ptr<const al::SlotSettings> published{};
    std::shared_ptr<const al::SlotSettings> heard{};
    Frame tail_frames = 0;
    Frame quiet_from = 0;
    int depth = 0;  ///< above that of any slot that it feeds
  };

  void find_depths();

  std::pmr::vector<Slot> slots_;  ///< by index
  std::bitset<al::kMaxSlots> cleared_;
  std::array<std::optional<mixer::Return>, spatial::kMaxFieldOrder> fields_;  ///< by order
  bool has_fields_ = false;
};

}  // namespace earshot::engine
