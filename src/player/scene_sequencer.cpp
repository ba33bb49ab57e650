#include "player/scene_sequencer.h"

#include <algorithm>

namespace earshot::player {
namespace {

/// The frames, in order, of the events for which a PlayPool reads the states of its AL sources.
std::vector<Frame> frames_that_read_states(const scene::Scene& scene) {
  const auto has_pool = [&](int source) { return scene.sources[source].has_varied_plays(); };
  std::vector<Frame> frames;
  for (const scene::Event& event : scene.events) {
    if ((event.action == scene::Event::Action::pause || event.settings.offset) &&
        std::ranges::any_of(event.sources, has_pool))
      frames.push_back(event.frame);
  }
  std::ranges::sort(frames);
  return frames;
}

scene::SoundQueue sounds_of(const scene::Clip& clip) {
  scene::SoundQueue queue;
  for (std::size_t i = 0; i < clip.sounds.size(); ++i)
    queue.append({clip.sounds[i]->frames(), clip.indices[i]});
  return queue;
}

}  // namespace

SceneSequencer::SceneSequencer(const scene::Scene& scene, AlImplementation& openal)
    : scene_(scene),
      openal_(openal),
      tracks_(openal, scene.output.device.rate),
      models_(scene, openal),
      effects_(scene.effects),
      buffers_(openal),
      agenda_(scene),
      frames_that_read_states_(frames_that_read_states(scene)) {
  set_world(scene.world);
  openal_.set_listener(al::Attribute::velocity, al::Setting::derived_velocity());
  follow_tracks(TrackFollower::kListener, scene.listener);
  for (const scene::Effect& effect : effects_) send_effect(openal_.create_slot(), effect);
  for (int source = 0; source < std::ssize(scene.sources); ++source) create_source(source);
}

void SceneSequencer::create_source(int source) {
  const scene::Source& described = scene_.sources[source];
  Playback& playback = playbacks_.emplace_back(Playback{names_.size(), nullptr});
  const std::vector<al::BufferName> queue = buffers_.of(described.clips.front(), described);
  for (const scene::Clip* clip : described.all_clips())
    queues_several_sounds_ |= clip->sounds.size() > 1 && sounds_of(*clip).has_several_sounds();
  for (int member = 0; member < described.pool_size; ++member) {
    const al::SourceName name = names_.emplace_back(openal_.create_source(queue));
    owners_.push_back(source);
    openal_.name_source(name, described.name);
    openal_.set_source(name, al::Attribute::velocity, al::Setting::derived_velocity());
    models_.add_source(name, described.settings);
  }
  if (described.has_varied_plays())
    playback.pool =
        std::make_unique<PlayPool>(described, names_of(source), openal_, buffers_, tracks_);
  set_source(source, described.settings);
  // A pool takes the offset from the source by itself.
  if (described.settings.offset && !playback.pool) seek(source, *described.settings.offset);
}

int SceneSequencer::sound_at(al::SourceName name, Frame emission,
                             std::optional<Frame> playlist_frame) const {
  const int source = index_of(name);
  const auto& [first, pool] = playbacks_[source];
  const scene::Clip& clip =
      pool ? pool->clip_at(static_cast<std::size_t>(name) - 1 - first, emission)
           : scene_.sources[source].clips.front();
  if (!queues_several_sounds_ || clip.sounds.size() == 1) return clip.indices.front();
  if (playlist_frame) return sounds_of(clip).sound_at(*playlist_frame);
  return sounds_of(clip).sound_before(openal_.sample_offset(name));
}

Frame SceneSequencer::next_due() const {
  return std::min(agenda_.next_frame(), tracks_.next_jump());
}

bool SceneSequencer::reads_states_at(Frame frame) const {
  return std::ranges::binary_search(frames_that_read_states_, frame);
}

void SceneSequencer::make_due_calls(Frame frame) {
  now_ = frame;
  tracks_.send_due_pieces(frame);
  while (agenda_.next_frame() <= frame) act_on(agenda_.take());
}

void SceneSequencer::act_on(const Cue& cue) {
  switch (cue.kind) {
    case Cue::Kind::start:
      if (const auto& pool = playbacks_[cue.index].pool) return pool->start(now_);
      return command(al::Transition::play, cue.index);
    case Cue::Kind::stop: return command(al::Transition::stop, cue.index);
    case Cue::Kind::event: return run_event(scene_.events[cue.index]);
  }
}

void SceneSequencer::run_event(const scene::Event& event) {
  if (event.target == al::kSource) {
    for (const int source : event.sources) run_event_on(source, event);
  } else if (const auto& change = event.effect_change) {
    scene::Effect& effect = effects_[change->effect];
    change->apply_to(effect);
    // Effect slots are named from 1, in the order of the effects.
    send_effect(static_cast<al::SlotName>(change->effect + 1), effect);
  } else if (event.action == scene::Event::Action::reset_delay) {
    openal_.reset_all_delays();
  } else if (event.target == al::kListener) {
    follow_tracks(TrackFollower::kListener, event.settings);
  } else {
    set_world(event.settings);
  }
}

void SceneSequencer::run_event_on(int source, const scene::Event& event) {
  using Action = scene::Event::Action;
  switch (event.action) {
    case Action::set:
      if (event.sets_sound) playbacks_[source].pool->change_sound();
      set_source(source, event.settings);
      if (event.settings.offset) seek(source, *event.settings.offset);
      return;
    case Action::play: return command(al::Transition::play, source);
    case Action::pause: return command(al::Transition::pause, source);
    case Action::stop: return command(al::Transition::stop, source);
    case Action::rewind: return command(al::Transition::rewind, source);
    case Action::reset_delay:
      for (const al::SourceName name : names_of(source)) openal_.reset_delay(name);
  }
}

void SceneSequencer::command(al::Transition command, int source) {
  const auto& pool = playbacks_[source].pool;
  pool ? pool->command(command, now_) : openal_.command(command, name_of(source));
}

void SceneSequencer::set_source(int source, const scene::Settings& settings) {
  const auto& pool = playbacks_[source].pool;
  pool ? pool->follow_tracks(settings, now_) : follow_tracks(name_of(source), settings);
  for (const al::SourceName name : names_of(source)) models_.set_source(name, settings);
}

void SceneSequencer::seek(int source, double seconds) {
  const auto& pool = playbacks_[source].pool;
  pool ? pool->seek(seconds, now_) : openal_.seek(name_of(source), seconds);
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
