#pragma once

#include <array>
#include <bitset>
#include <optional>
#include <vector>

#include "al/slot_settings.h"
#include "mixer/rendered_slot.h"
#include "propagation/surroundings.h"

namespace earshot::engine {

/// Plays an OpenAL context's auxiliary effect slots, after the context's voices have sent their
/// sound to them. It also decodes the sum of the sources' ambisonic sound fields, once for all
/// sources.
///
/// A slot's settings pass through three stages. `set` makes them the commanded settings. `publish`
/// makes them the published settings. The next `prepare` makes them the settings that are heard.
/// While the program defers its updates, `publish` is not called.
class EffectRack {
 public:
  explicit EffectRack(std::pmr::memory_resource* memory) : slots_(memory) {}

  /// Takes a slot's settings, or null for a slot that was deleted. They wait for `publish`.
  void set(al::SlotName name, std::shared_ptr<const al::SlotSettings> settings);
  void publish();

  /// Puts the published settings into effect from `frame` on, and gives `surroundings` the settings
  /// that change the gains of the sources' sends.
  void prepare(Frame frame, mixer::Mixer& mixer, propagation::Surroundings& surroundings);

  /// Plays the frames [from, to), from what the context's voices have just sent to the mixer's send
  /// bus. Without `with_effects`, only the sound fields play.
  void render(Frame from, Frame to, mixer::Mixer& mixer, bool with_effects);

  [[nodiscard]] bool is_empty() const { return slots_.empty() && !has_fields_; }

  /// Destroys every running effect and sound field, because the output's format is about to change.
  /// Each slot must then be `set` again, and those settings do not wait for `publish`.
  void clear();

  /// Notes that a source which sends to `slots` has been quiet since `frame`.
  void note_input_end(const std::bitset<al::kMaxSlots>& slots, Frame frame);

  /// The frame at which the effects' ring-out from all input noted so far is 90 dB down.
  [[nodiscard]] Frame quiet_from() const;

 private:
  struct EffectSlotState {
    mixer::RenderedSlot running;
    std::shared_ptr<const al::SlotSettings> commanded{};
    std::shared_ptr<const al::SlotSettings> published{};
    std::shared_ptr<const al::SlotSettings> heard{};
    Frame ring_out_frames = 0;  ///< how long the effect plays on after its input ends
    Frame quiet_from = 0;
    int depth = 0;  ///< greater than that of any slot that this one feeds; the deepest play first
  };

  void find_depths();

  std::pmr::vector<EffectSlotState> slots_;  ///< by index: the slot's name less 1
  std::bitset<al::kMaxSlots> cleared_;       ///< slots that are yet to be `set` after a `clear`
  /// The decoder for the summed sound fields of each ambisonic order, from order 1. Each is made
  /// when a voice first sends such a field.
  std::array<std::optional<mixer::Return>, spatial::kMaxFieldOrder> fields_;
  bool has_fields_ = false;
};

}  // namespace earshot::engine
