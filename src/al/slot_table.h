#pragma once

#include "al/name_table.h"
#include "al/outbox.h"

namespace earshot::al {

/// What effects are made for.
struct EffectFormat {
  int rate = 0;
  dsp::Kernels kernels{};
};

/// The effect slots of a context.
class SlotTable {
 public:
  /// `outbox` and `format` must outlive this.
  SlotTable(Outbox& outbox, ContextName context, const EffectFormat& format)
      : outbox_(&outbox), context_(context), format_(&format) {}
  ~SlotTable();
  SlotTable(const SlotTable&) = delete;
  SlotTable& operator=(const SlotTable&) = delete;

  [[nodiscard]] std::size_t size() const { return slots_.size(); }

  /// There are fewer than kMaxSlots.
  SlotName create();

  /// Nothing sends to the slot or targets it.
  void erase(SlotName name);

  /// Null if there is no such slot.
  [[nodiscard]] const SlotSettings* find(SlotName name) const;

  /// The parameters have been checked. `settings.effect` is ignored.
  Error set(SlotName name, SlotSettings settings);

  [[nodiscard]] bool is_target(SlotName name) const;

  /// Makes each effect anew, after the format has changed.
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
