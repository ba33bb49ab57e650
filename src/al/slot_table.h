#pragma once

#include "al/name_table.h"
#include "al/outbox.h"

namespace earshot::al {

/// The sample rate and the vector kernels for which effects are created.
struct EffectFormat {
  int rate = 0;
  dsp::Kernels kernels{};
};

/// The auxiliary effect slots of a context. It checks each change, creates the effect that the slot
/// runs, and posts the new settings to the renderer.
class SlotTable {
 public:
  /// `outbox` and `format` must outlive the table.
  SlotTable(Outbox& outbox, ContextName context, const EffectFormat& format)
      : outbox_(&outbox), context_(context), format_(&format) {}
  ~SlotTable();
  SlotTable(const SlotTable&) = delete;
  SlotTable& operator=(const SlotTable&) = delete;

  [[nodiscard]] std::size_t size() const { return slots_.size(); }

  /// There must be fewer than kMaxSlots slots.
  SlotName create();

  /// No source may send to the slot, and no slot may target it.
  void erase(SlotName name);

  /// Null if there is no such slot.
  [[nodiscard]] const SlotSettings* find(SlotName name) const;

  /// Replaces a slot's settings. It fails if the slot or its target does not exist, if the gain is
  /// outside [0, 1], or if the target feeds back into the slot. `settings.parameters` must have
  /// been checked. `settings.effect` is ignored.
  Error set(SlotName name, SlotSettings settings);

  /// Whether another slot feeds this one.
  [[nodiscard]] bool is_target(SlotName name) const;

  /// Recreates each effect, after the format has changed.
  void restart();

 private:
  struct Entry {
    SlotName name;
    std::shared_ptr<const SlotSettings> settings;
  };

  void replace(Entry& slot, SlotSettings settings, bool new_effect);
  void retire(Entry& slot, bool with_effect);

  Outbox* outbox_;
  ContextName context_;
  const EffectFormat* format_;
  NameTable<SlotName, Entry> slots_;
};

}  // namespace earshot::al
