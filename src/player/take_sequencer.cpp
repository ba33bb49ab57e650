#include "player/take_sequencer.h"

#include <algorithm>
#include <utility>

namespace earshot::player {

using scene::Call;

TakeSequencer::TakeSequencer(const scene::Scene& scene, AlImplementation& openal)
    : scene_(scene), openal_(openal), calls_(*scene.calls), name_by_index_(scene.sources.size()) {
  for (int index = 0; index < std::ssize(scene.sources); ++index) {
    const int target = scene.sources[index].call_target;
    index_by_target_.resize(std::max<std::size_t>(index_by_target_.size(), target + 1), -1);
    index_by_target_[target] = index;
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
  for (; next_due() <= frame; calls_.pop()) {
    const Call& call = *calls_.front();
    if (!call.is_for_source()) {
      replay_for_context(call);
    } else if (call.target < std::ssize(index_by_target_) && index_by_target_[call.target] >= 0) {
      replay_for_source(call, index_by_target_[call.target]);
    }
  }
}

void TakeSequencer::create_source(int source) {
  const al::SourceName name = name_by_index_[source] = openal_.create_source({});
  index_by_name_.resize(std::max(index_by_name_.size(), static_cast<std::size_t>(name) + 1));
  index_by_name_[static_cast<std::size_t>(name)] = source;
  for (const auto& [attribute, track] : scene_.sources[source].settings.assignments)
    openal_.set_source(name, attribute, track.piece_at(0).setting);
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

/// A call packs its arguments into `detail`, `flag` and `value`; scene::Call::Kind says what they
/// mean for each kind.
void TakeSequencer::replay_for_source(const Call& call, int source) {
  const al::SourceName name = name_by_index_[source];
  const auto x_frames = [&] { return static_cast<Frame>(call.value.x); };
  switch (call.kind) {
    case Call::Kind::create: return create_source(source);
    case Call::Kind::remove:
      return openal_.delete_source(std::exchange(name_by_index_[source], {}));
    case Call::Kind::reset_delay: return openal_.reset_delay(name);
    case Call::Kind::begin_sound: return;
    case Call::Kind::sound:
    case Call::Kind::joined_sound:
      if (inputs::Sound sound = scene_.calls->sound(call)) sounds_.push_back(std::move(sound));
      return;
    case Call::Kind::transport: {
      const auto kind = static_cast<al::TransportCommand::Kind>(call.detail);
      const bool seeks = kind == al::TransportCommand::Kind::seek;
      return openal_.replay(
          name, {.kind = kind, .was_playing = call.flag, .offset = seeks ? x_frames() : 0},
          /*not_before=*/seeks ? 0 : x_frames());
    }
    case Call::Kind::queue: {
      const auto y_frames = static_cast<Frame>(call.value.y);
      return openal_.replay(name, {.kind = static_cast<al::QueueChange::Kind>(call.detail),
                                   .sounds = std::exchange(sounds_, {}),
                                   .loop = {x_frames(), y_frames},
                                   .frames = x_frames(),
                                   .kept = y_frames,
                                   .still_played = call.flag});
    }
    default: break;
  }
  const auto attribute = static_cast<al::Attribute>(call.detail);
  if (scene_.sources[source].settings.find(attribute) == nullptr)
    openal_.set_source(name, attribute, setting_of(call));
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
