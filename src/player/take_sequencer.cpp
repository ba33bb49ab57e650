#include "player/take_sequencer.h"

#include <algorithm>
#include <utility>

#include "mixer/segments.h"

namespace earshot::player {

using scene::Call;

TakeSequencer::TakeSequencer(const scene::Scene& scene, AlImplementation& openal)
    : scene_(scene), openal_(openal), calls_(*scene.calls) {
  for (int index = 0; index < std::ssize(scene.sources); ++index) {
    const int target = scene.sources[index].call_target;
    index_by_target_.resize(std::max<std::size_t>(index_by_target_.size(), target + 1), -1);
    index_by_target_[target] = index;
    sources_.emplace_back(scene, scene.sources[index], openal);
  }
  override_world();
  for (const auto& [attribute, track] : scene.listener.assignments)
    openal_.set_listener(attribute, track.piece_at(0).setting);
}

void TakeSequencer::override_world() {
  const scene::Settings& world = scene_.world;
  for (const auto& [attribute, track] : world.assignments)
    openal_.set_world(attribute, track.value_at(0).x);
  if (world.model != nullptr) openal_.set_world(al::Attribute::distance_model, world.model->token);
  if (world.distance_delay == true) openal_.enable(al::Capability::distance_delay, true);
}

void TakeSequencer::make_due_calls(Frame frame) {
  for (; calls_.front() != nullptr && calls_.front()->frame <= frame; calls_.pop()) {
    const Call& call = *calls_.front();
    if (!call.is_for_source()) {
      replay_for_context(call);
    } else if (call.target < std::ssize(index_by_target_) && index_by_target_[call.target] >= 0) {
      replay_for_source(call, index_by_target_[call.target]);
    }
  }
  // Queues are followed at ticks, which do not depend on how the caller splits the render.
  if (next_following_ <= frame) follow_queues();
  next_following_ = followed_.empty() ? kNever : mixer::next_tick(frame);
}

void TakeSequencer::follow_queues() {
  std::erase_if(followed_, [this](int source) { return !sources_[source].needs_following(); });
  for (const int source : followed_) sources_[source].follow_queue();
}

/// The value that a call sets. This also creates the effect slot that a send names, and takes the
/// delay out of a distance model if the scene has turned distance delay off.
al::Setting TakeSequencer::setting_of(const Call& call) {
  const auto attribute = static_cast<al::Attribute>(call.detail);
  const auto as_integer = [&] { return static_cast<int>(call.value.x); };
  if (attribute == al::Attribute::distance_curve) return scene_.calls->curve(as_integer());
  if (al::is_send_slot(attribute) && as_integer() > 0) slot(as_integer());
  if (attribute == al::Attribute::distance_model && scene_.world.distance_delay == false)
    return al::token_of(al::find_model(as_integer())->model, /*delayed=*/false);
  return call.value;
}

void TakeSequencer::replay_for_source(const Call& call, int source) {
  TakeSource& target = sources_[source];
  if (call.kind == Call::Kind::set_source)
    return target.set(static_cast<al::Attribute>(call.detail), setting_of(call));
  target.replay(call);
  if (target.needs_following()) followed_.insert(source);
  if (call.kind != Call::Kind::create) return;
  const auto name = static_cast<std::size_t>(target.name());
  index_by_name_.resize(std::max(index_by_name_.size(), name + 1));
  index_by_name_[name] = source;
}

void TakeSequencer::replay_for_context(const Call& call) {
  const auto attribute = static_cast<al::Attribute>(call.detail);
  const scene::Settings& world = scene_.world;
  if (call.kind == Call::Kind::set_listener) {
    if (scene_.listener.find(attribute) == nullptr) openal_.set_listener(attribute, call.value);
  } else if (call.kind == Call::Kind::set_world) {
    const bool is_overridden = attribute == al::Attribute::distance_model
                                   ? world.model != nullptr
                                   : world.find(attribute) != nullptr;
    if (!is_overridden) openal_.set_world(attribute, setting_of(call).value.x);
  } else if (call.kind == Call::Kind::enable) {
    const auto capability = static_cast<al::Capability>(call.value.x);
    const bool is_overridden = capability == al::Capability::distance_delay
                                   ? world.distance_delay.has_value()
                                   : world.model != nullptr;
    if (!is_overridden) openal_.enable(capability, call.flag);
  } else if (call.kind == Call::Kind::hold) {
    openal_.hold_changes(call.flag);
  } else if (call.kind == Call::Kind::suspend) {
    openal_.suspend(call.value.x < 0 ? kNever : static_cast<Frame>(call.value.x));
  } else {
    replay_for_slot(call);
  }
}

al::SlotSettings& TakeSequencer::slot(int name) {
  while (std::ssize(slots_) < name) {
    openal_.create_slot();
    slots_.emplace_back();
  }
  return slots_[name - 1];
}

/// The calls for an effect's type and values are gathered, and the `effect_slot` call that follows
/// them sends the whole.
void TakeSequencer::replay_for_slot(const Call& call) {
  const auto name = static_cast<al::SlotName>(call.target);
  // The slot that this one feeds, `value.y`, must exist first.
  if (call.kind == Call::Kind::effect_slot && call.value.y > 0)
    slot(static_cast<int>(call.value.y));
  al::SlotSettings& settings = slot(call.target);
  if (call.kind == Call::Kind::effect_value) {
    settings.parameters.values[call.detail] = call.value;
    return;
  }
  if (call.kind == Call::Kind::effect_type) {
    const auto type = static_cast<effects::Type>(call.value.x);
    // The program loaded a new effect. A slot keeps its state when it is given the type that it
    // already has, so the slot is emptied first.
    if (type == std::exchange(settings.parameters, effects::Parameters()).type)
      openal_.set_slot(name, settings);
    settings.parameters = effects::Parameters(type);
    return;
  }
  settings.gain = call.value.x;
  settings.target = static_cast<al::SlotName>(call.value.y);
  settings.send_auto = call.flag;
  openal_.set_slot(name, settings);
}

}  // namespace earshot::player
