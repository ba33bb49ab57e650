#include "al/slot_table.h"

#include "math/float_environment.h"

namespace earshot::al {

SlotTable::~SlotTable() {
  slots_.for_each([this](Entry& slot) { retire(slot, /*with_effect=*/true); });
}

SlotName SlotTable::create() {
  return slots_.add(
      std::make_unique<Entry>(Entry{slots_.next_name(), std::make_shared<SlotSettings>()}));
}

void SlotTable::erase(SlotName name) {
  const std::unique_ptr<Entry> slot = slots_.release(name);
  if (!slot) return;
  outbox_->post(context_, /*source=*/{}, SetSlot{name, nullptr});
  retire(*slot, /*with_effect=*/true);
}

const SlotSettings* SlotTable::find(SlotName name) const {
  const Entry* slot = slots_.find(name);
  return slot != nullptr ? slot->settings.get() : nullptr;
}

Error SlotTable::set(SlotName name, SlotSettings settings) {
  Entry* slot = slots_.find(name);
  if (slot == nullptr) return Error::invalid_name;
  if (!(settings.gain >= 0 && settings.gain <= 1)) return Error::invalid_value;
  // Follow the chain of targets to the output. It must not lead back to this slot.
  for (SlotName next = settings.target; next != SlotName{}; next = find(next)->target) {
    if (find(next) == nullptr) return Error::invalid_value;
    if (next == name) return Error::invalid_operation;
  }
  const effects::Parameters& old = slot->settings->parameters;
  const bool needs_new_effect =
      old.type != settings.parameters.type || old.response != settings.parameters.response;
  replace(*slot, std::move(settings), needs_new_effect);
  return Error::none;
}

bool SlotTable::is_target(SlotName name) const {
  bool found = false;
  slots_.for_each([&](const Entry& slot) { found = found || slot.settings->target == name; });
  return found;
}

void SlotTable::restart() {
  slots_.for_each([this](Entry& slot) { replace(slot, *slot.settings, /*new_effect=*/true); });
}

/// Gives the slot `settings`, and posts them to the renderer. The slot keeps its running effect
/// unless `new_effect` is set.
void SlotTable::replace(Entry& slot, SlotSettings settings, bool new_effect) {
  const StandardFloatEnvironment float_environment;
  settings.effect = new_effect
                        ? effects::make_effect(settings.parameters, format_->rate, format_->kernels)
                        : slot.settings->effect;
  auto next = std::make_shared<const SlotSettings>(std::move(settings));
  outbox_->post(context_, /*source=*/{}, SetSlot{slot.name, next});
  retire(slot, new_effect);
  slot.settings = std::move(next);
}

/// Hands the slot's old settings, and its effect if `with_effect`, to the outbox, which keeps them
/// until the renderer has let go of them.
void SlotTable::retire(Entry& slot, bool with_effect) {
  if (with_effect) outbox_->retire(slot.settings->effect);
  outbox_->retire(std::move(slot.settings));
}

}  // namespace earshot::al
