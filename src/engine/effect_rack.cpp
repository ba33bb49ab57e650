#include "engine/effect_rack.h"

#include <algorithm>
#include <cmath>

namespace earshot::engine {
namespace {

int index_of(al::SlotName name) { return static_cast<int>(name) - 1; }

propagation::SlotAcoustics acoustics_of(const al::SlotSettings& settings) {
  const effects::Parameters& parameters = settings.parameters;
  if (parameters.type != effects::Type::reverb && parameters.type != effects::Type::standard_reverb)
    return {settings.send_auto};
  return {settings.send_auto, parameters.number("room_rolloff_factor"),
          parameters.number("decay_time"), parameters.number("air_absorption_gain_hf")};
}

/// For how many frames an effect plays on after its input ends. An endless ring-out counts as a
/// year.
Frame ring_out_frames_of(const effects::Effect* effect, int rate) {
  constexpr double kYear = 365 * 24 * 3600.0;
  return effect != nullptr
             ? static_cast<Frame>(std::ceil(std::min(effect->ring_out_seconds(), kYear) * rate))
             : 0;
}

}  // namespace

void EffectRack::set(al::SlotName name, std::shared_ptr<const al::SlotSettings> settings) {
  // `slots_` must reach both this slot and its target.
  const int last = std::max(index_of(name), settings ? index_of(settings->target) : 0);
  while (std::ssize(slots_) <= last)
    slots_.push_back({mixer::RenderedSlot(slots_.get_allocator().resource())});
  EffectSlotState& slot = slots_[index_of(name)];
  slot.commanded = std::move(settings);
  if (cleared_[index_of(name)]) slot.published = slot.commanded;
  cleared_.reset(index_of(name));
}

void EffectRack::publish() {
  for (EffectSlotState& slot : slots_) slot.published = slot.commanded;
}

void EffectRack::prepare(Frame frame, mixer::Mixer& mixer,
                         propagation::Surroundings& surroundings) {
  bool changed = false;
  for (int index = 0; index < std::ssize(slots_); ++index) {
    EffectSlotState& slot = slots_[index];
    if (slot.heard == slot.published) continue;
    changed = true;
    slot.heard = slot.published;
    const al::SlotSettings& settings = slot.heard ? *slot.heard : al::SlotSettings();
    if (settings.effect) settings.effect->set(settings.parameters);
    slot.running.set(settings.effect, settings.gain, index_of(settings.target), frame, mixer);
    surroundings.slots[index] = acoustics_of(settings);
    slot.ring_out_frames = ring_out_frames_of(settings.effect.get(), surroundings.rate());
    // A ring-out that is under way is counted anew, at the new settings' length.
    if (slot.quiet_from > frame) slot.quiet_from = frame + slot.ring_out_frames;
  }
  if (changed) find_depths();
}

/// Orders the slots so that each plays before its target. A slot whose target has changed still
/// feeds its former target during a fade. It plays before that one too, unless that would make a
/// cycle.
void EffectRack::find_depths() {
  for (EffectSlotState& slot : slots_) slot.depth = 0;
  // Makes each slot deeper than its target, and returns whether any depth changed.
  const auto raise_above = [this](int (mixer::RenderedSlot::*target_of)() const) {
    bool raised = false;
    for (EffectSlotState& slot : slots_) {
      const int target = (slot.running.*target_of)();
      if (target == mixer::kNoSlot || slot.depth > slots_[target].depth) continue;
      slot.depth = slots_[target].depth + 1;
      raised = true;
    }
    return raised;
  };
  // The present targets have no cycle, so each pass ends with their order right. Former targets may
  // form a cycle, so the number of passes is bounded.
  for (std::size_t pass = 0; pass < slots_.size(); ++pass) {
    const bool raised = raise_above(&mixer::RenderedSlot::former_target);
    while (raise_above(&mixer::RenderedSlot::target)) continue;
    if (!raised && pass > 0) break;
  }
}

void EffectRack::render(Frame from, Frame to, mixer::Mixer& mixer, bool with_effects) {
  for (int order = 1; order <= spatial::kMaxFieldOrder; ++order) {
    if (fields_[order - 1] || !mixer.has_sent(mixer::SendBus::field_channel(order))) continue;
    fields_[order - 1].emplace(mixer.panner(), mixer.field_decoder(),
                               spatial::field_channels(order), from,
                               slots_.get_allocator().resource());
    has_fields_ = true;
  }
  if (is_empty()) return;
  const int deepest =
      slots_.empty() ? 0 : std::ranges::max_element(slots_, {}, &EffectSlotState::depth)->depth;
  const auto play = [&](mixer::Output& output) {
    for (int depth = deepest; with_effects && depth >= 0; --depth) {
      for (int index = 0; index < std::ssize(slots_); ++index) {
        mixer::RenderedSlot& slot = slots_[index].running;
        if (slots_[index].depth == depth && !slot.is_empty()) slot.render(index, from, to, output);
      }
    }
    for (int order = 1; order <= spatial::kMaxFieldOrder; ++order) {
      std::optional<mixer::Return>& field = fields_[order - 1];
      for (Frame frame = from; field && frame < to; frame = mixer::next_tick(frame)) {
        field->add(output.sends.at(frame, mixer::SendBus::field_channel(order),
                                   spatial::field_channels(order)),
                   /*directions=*/{}, frame,
                   static_cast<int>(std::min(to, mixer::next_tick(frame)) - frame), output);
      }
    }
  };
  mixer.add_returns(from, std::cref(play));
}

void EffectRack::clear() {
  for (int index = 0; index < std::ssize(slots_); ++index) {
    if (slots_[index].commanded) cleared_.set(index);
  }
  slots_.clear();
  fields_ = {};
  has_fields_ = false;
}

void EffectRack::note_input_end(const std::bitset<al::kMaxSlots>& slots, Frame frame) {
  // Each fed slot rings out, then its target does, and so on to the output. A `frame` of 0 means
  // that the source never sounded.
  for (int first = 0; first < std::ssize(slots_) && frame > 0; ++first) {
    Frame end = frame;
    for (int index = first; slots[first] && index != mixer::kNoSlot;
         index = slots_[index].running.target()) {
      end += slots_[index].ring_out_frames;
      slots_[index].quiet_from = std::max(slots_[index].quiet_from, end);
    }
  }
}

Frame EffectRack::quiet_from() const {
  return slots_.empty()
             ? 0
             : std::ranges::max_element(slots_, {}, &EffectSlotState::quiet_from)->quiet_from;
}

}  // namespace earshot::engine
