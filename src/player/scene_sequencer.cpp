#include "player/scene_sequencer.h"

#include <algorithm>
#include <unordered_map>

namespace earshot::player {

SceneSequencer::SceneSequencer(const scene::Scene& scene, AlImplementation& openal)
    : scene_(scene),
      openal_(openal),
      tracks_(openal, scene.output.device.rate),
      models_(scene, openal),
      effects_(scene.effects),
      agenda_(agenda_of(scene)) {
  set_world(scene.world);
  openal_.set_listener(al::Attribute::velocity, al::Setting::derived_velocity());
  follow_tracks(TrackFollower::kListener, scene.listener);
  for (const scene::Effect& effect : effects_) send_effect(openal_.create_slot(), effect);
  create_sources();
}

void SceneSequencer::create_sources() {
  std::unordered_map<const sound::Samples*, al::BufferName> buffers;  // one for each distinct sound
  for (const scene::Source& source : scene_.sources) {
    std::vector<al::BufferName> queue;
    for (const inputs::Sound& sound : source.sounds) {
      const auto [entry, is_new] = buffers.try_emplace(sound.get());
      if (is_new) entry->second = openal_.create_buffer(sound);
      queue.push_back(entry->second);
    }
    const al::SourceName name = openal_.create_source(queue);
    openal_.set_source(name, al::Attribute::velocity, al::Setting::derived_velocity());
    models_.add_source(name, source.settings);
    set_source(name, source.settings);
  }
}

Frame SceneSequencer::next_due() const {
  return std::min(next_cue_ < agenda_.size() ? agenda_[next_cue_].frame : kNever,
                  tracks_.next_jump());
}

void SceneSequencer::make_due_calls(Frame frame) {
  now_ = frame;
  tracks_.send_due_pieces(frame);
  while (next_cue_ < agenda_.size() && agenda_[next_cue_].frame <= frame)
    act_on(agenda_[next_cue_++]);
}

void SceneSequencer::act_on(const Cue& cue) {
  switch (cue.kind) {
    case Cue::Kind::start: return openal_.command(al::Transition::play, name_of(cue.index));
    case Cue::Kind::stop: return openal_.command(al::Transition::stop, name_of(cue.index));
    case Cue::Kind::event: return run_event(scene_.events[cue.index]);
  }
}

void SceneSequencer::run_event(const scene::Event& event) {
  if (event.target == al::kSource) {
    for (const int source : event.sources) run_event_on(name_of(source), event);
  } else if (const auto& change = event.effect_change) {
    scene::Effect& effect = effects_[change->effect];
    change->apply_to(effect);
    send_effect(static_cast<al::SlotName>(change->effect + 1), effect);
  } else if (event.action == scene::Event::Action::reset_delay) {
    openal_.reset_all_delays();
  } else if (event.target == al::kListener) {
    follow_tracks(TrackFollower::kListener, event.settings);
  } else {
    set_world(event.settings);
  }
}

void SceneSequencer::run_event_on(al::SourceName source, const scene::Event& event) {
  using Action = scene::Event::Action;
  switch (event.action) {
    case Action::set: return set_source(source, event.settings);
    case Action::play: return openal_.command(al::Transition::play, source);
    case Action::pause: return openal_.command(al::Transition::pause, source);
    case Action::stop: return openal_.command(al::Transition::stop, source);
    case Action::rewind: return openal_.command(al::Transition::rewind, source);
    case Action::reset_delay: return openal_.reset_delay(source);
  }
}

void SceneSequencer::set_source(al::SourceName source, const scene::Settings& settings) {
  follow_tracks(source, settings);
  models_.set_source(source, settings);
  if (settings.offset) openal_.seek(source, *settings.offset);
}

void SceneSequencer::set_world(const scene::Settings& settings) {
  for (const auto& [attribute, track] : settings.assignments)
    openal_.set_world(attribute, track.value_at(0).x);
  models_.set_world(settings);
}

void SceneSequencer::follow_tracks(al::SourceName object, const scene::Settings& settings) {
  for (const auto& [attribute, track] : settings.assignments)
    tracks_.follow(object, attribute, track, now_);
}

void SceneSequencer::send_effect(al::SlotName slot, const scene::Effect& effect) {
  openal_.set_slot(slot, {.parameters = effect.parameters, .gain = effect.slot_gain});
}

}  // namespace earshot::player
