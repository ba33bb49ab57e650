#include "player/player.h"

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "math/float_environment.h"
#include "scene/limits.h"

namespace earshot::player {
namespace {

using al::Attribute;
using Action = scene::Event::Action;

/// A key this many frames after a frame is on that frame, off by rounding.
constexpr double kKeyRounding = 1e-4;

/// How many frames ahead commands are given, which bounds the memory that they take.
constexpr Frame kLookahead = 8192;

bool chooses_model(const scene::Settings& settings) {
  return settings.model != nullptr || settings.distance_delay;
}

bool any_source_chooses_model(const scene::Scene& scene) {
  return std::ranges::any_of(scene.sources, chooses_model, &scene::Source::settings) ||
         std::ranges::any_of(scene.events, [](const scene::Event& event) {
           return event.target == al::kSource && chooses_model(event.settings);
         });
}

}  // namespace

Player::Player(const scene::Scene& scene, AlImplementation& openal)
    : scene_(scene),
      openal_(openal),
      effects_(scene.effects),
      models_per_source_(any_source_chooses_model(scene)) {
  const StandardFloatEnvironment float_environment;
  if (scene.calls) {
    calls_.emplace(scene, openal);
    return;
  }
  world_.model = al::find_model(al::token_of({}, false));
  world_.distance_delay = false;
  if (models_per_source_) openal_.enable(al::Capability::source_distance_model, true);
  set_world(scene.world);
  openal_.set_listener(Attribute::velocity, al::Setting::derived_velocity());
  set(kListener, scene.listener);
  for (const scene::Effect& effect : effects_)
    openal_.set_slot(openal_.create_slot(),
                     {.parameters = effect.parameters, .gain = effect.slot_gain});
  create_sources();
  plan_agenda();
}

void Player::create_sources() {
  std::unordered_map<const sound::Samples*, al::BufferName> buffers;
  sources_.reserve(scene_.sources.size());
  for (const scene::Source& source : scene_.sources) {
    std::vector<al::BufferName> queue;
    for (const inputs::Sound& sound : source.sounds) {
      const auto [entry, is_new] = buffers.try_emplace(sound.get());
      if (is_new) entry->second = openal_.create_buffer(sound);
      queue.push_back(entry->second);
    }
    const auto index = static_cast<int>(sources_.size());
    sources_.push_back({openal_.create_source(queue)});
    send({index, Attribute::velocity}, al::Setting::derived_velocity());
    if (models_per_source_ && !chooses_model(source.settings)) send_model(sources_.back());
    set(index, source.settings);
  }
}

void Player::plan_agenda() {
  for (int index = 0; index < std::ssize(scene_.sources); ++index) {
    const scene::Source& source = scene_.sources[index];
    if (source.start) agenda_.push_back({*source.start, Step::Kind::start, index});
    for (const Frame start : source.restarts) agenda_.push_back({start, Step::Kind::start, index});
    if (source.stop) agenda_.push_back({*source.stop, Step::Kind::stop, index});
  }
  for (int index = 0; index < std::ssize(scene_.events); ++index) {
    agenda_.push_back({scene_.events[index].frame, Step::Kind::event, index});
  }
  std::ranges::stable_sort(agenda_, {}, &Step::frame);
}

void Player::render(Frame frames, float* interleaved) {
  const StandardFloatEnvironment float_environment;
  const int channels = scene_.output.device.channels();
  for (const Frame end = clock_ + frames; clock_ < end;) {
    const Frame from = clock_;
    take_due_steps();
    // Commands that are given ahead split the work of their own source alone.
    while (!calls_ && next_due() < std::min(end, from + kLookahead) &&
           openal_.schedule(next_due())) {
      clock_ = next_due();
      take_due_steps();
    }
    clock_ = std::min(end, next_due());
    openal_.render(clock_ - from, interleaved);
    if (interleaved != nullptr) interleaved += (clock_ - from) * channels;
  }
}

void Player::render_traced(Frame end, float* interleaved, std::span<const Frame> instants,
                           const std::function<void(const TraceRow&)>& receive) {
  const Frame begin = clock_;
  const auto render_until = [&](Frame frame) {
    render(frame - clock_, interleaved + (clock_ - begin) * scene_.output.device.channels());
  };
  // A take's sources change their names, and its context may be suspended.
  for (std::size_t i = 0; calls_ && i < instants.size(); ++i) {
    render_until(instants[i] + 1);
    for (const TraceRow& row : observe()) receive(row);
  }
  if (!calls_) openal_.watch(instants);
  render_until(end);
  openal_.take_watched([&](const propagation::Observation& seen) {
    receive(trace_row(seen.frame, index_of(seen.source), seen.heard));
  });
}

Frame Player::next_due() const {
  if (calls_) return calls_->next_due();
  return std::min(next_step_ < agenda_.size() ? agenda_[next_step_].frame : kNever,
                  jumps_by_frame_.empty() ? kNever : jumps_by_frame_.begin()->first);
}

std::vector<TraceRow> Player::observe() {
  std::vector<TraceRow> rows;
  for (const propagation::Observation& seen : openal_.observe())
    rows.push_back(trace_row(clock_ - 1, index_of(seen.source), seen.heard));
  if (calls_) std::ranges::sort(rows, {}, &TraceRow::source);
  return rows;
}

void Player::give_due_commands() {
  const StandardFloatEnvironment float_environment;
  take_due_steps();
}

void Player::take_due_steps() {
  if (calls_) return calls_->play_until(clock_);
  const auto jump_is_due = [this] {
    return !jumps_by_frame_.empty() && jumps_by_frame_.begin()->first <= clock_;
  };
  const auto step_is_due = [this] {
    return next_step_ < agenda_.size() && agenda_[next_step_].frame <= clock_;
  };

  while (jump_is_due()) {
    const Lane lane = jumps_by_frame_.begin()->second;
    follow(lane, *jumps_.at(lane).track);
  }
  while (step_is_due()) take(agenda_[next_step_++]);
}

void Player::take(const Step& step) {
  if (step.kind != Step::Kind::event) {
    const bool starts = step.kind == Step::Kind::start;
    return openal_.command(starts ? al::Transition::play : al::Transition::stop,
                           name_of(step.index));
  }
  const scene::Event& event = scene_.events[step.index];
  if (event.target == al::kSource) {
    for (const int source : event.sources) run(event, source);
  } else if (const auto& change = event.effect_change) {
    scene::Effect& effect = effects_[change->effect];
    change->apply_to(effect);
    openal_.set_slot(static_cast<al::SlotName>(change->effect + 1),
                     {.parameters = effect.parameters, .gain = effect.slot_gain});
  } else if (event.action == Action::reset_delay) {
    openal_.reset_all_delays();
  } else if (event.target == al::kListener) {
    set(kListener, event.settings);
  } else {
    set_world(event.settings);
  }
}

void Player::run(const scene::Event& event, int source) {
  switch (event.action) {
    case Action::set: return set(source, event.settings);
    case Action::play: return openal_.command(al::Transition::play, name_of(source));
    case Action::pause: return openal_.command(al::Transition::pause, name_of(source));
    case Action::stop: return openal_.command(al::Transition::stop, name_of(source));
    case Action::rewind: return openal_.command(al::Transition::rewind, name_of(source));
    case Action::reset_delay: return reset_delay(source);
  }
}

void Player::set(int object, const scene::Settings& settings) {
  for (const auto& [attribute, track] : settings.assignments) follow({object, attribute}, track);
  if (object == kListener) return;
  Played& source = sources_[object];
  if (settings.model != nullptr) source.model = settings.model;
  if (settings.distance_delay) source.distance_delay = settings.distance_delay;
  if (chooses_model(settings)) send_model(source);
  if (settings.offset) openal_.seek(source.name, *settings.offset);
}

void Player::set_world(const scene::Settings& settings) {
  for (const auto& [attribute, track] : settings.assignments) {
    openal_.set_world(attribute, track.value_at(0).x);
  }
  if (!chooses_model(settings)) return;
  if (settings.model != nullptr) world_.model = settings.model;
  if (settings.distance_delay) world_.distance_delay = settings.distance_delay;
  if (models_per_source_) {
    openal_.set_world(Attribute::distance_model, al::token_of(world_.model->model, false));
    // The capability would delay every source, also one that says no.
    for (const Played& source : sources_) send_model(source);
  } else {
    openal_.set_world(Attribute::distance_model, world_.model->token);
    openal_.enable(al::Capability::distance_delay, world_.distance_delay == true);
  }
}

void Player::send_model(const Played& source) {
  const al::ModelInfo& info = source.model != nullptr ? *source.model : *world_.model;
  const bool delayed =
      source.distance_delay.value_or(info.delayed || world_.distance_delay == true);
  const double token = al::token_of(info.model, delayed);
  // A source's own model travels with its sound, but the world's is heard at once.
  openal_.set_source(
      source.name, Attribute::distance_model,
      source.model != nullptr ? al::Setting(token) : al::Setting::world_model(token));
}

/// Sends the piece of `track` that holds now, and notes when the next one is due.
void Player::follow(Lane lane, const tracks::Track& track) {
  const double rate = scene_.output.device.rate;
  const tracks::Piece piece = track.piece_at((static_cast<double>(clock_) + kKeyRounding) / rate);
  send(lane, piece.setting);
  if (const auto old = jumps_.find(lane); old != jumps_.end()) {
    jumps_by_frame_.erase({old->second.frame, lane});
    jumps_.erase(old);
  }
  if (piece.end > scene::kMaxSeconds) return;
  const Frame frame =
      std::max(clock_ + 1, static_cast<Frame>(std::ceil(piece.end * rate - kKeyRounding)));
  jumps_.emplace(lane, Jump{frame, &track});
  jumps_by_frame_.emplace(frame, lane);
}

void Player::send(Lane lane, const al::Setting& setting) {
  const auto [object, attribute] = lane;
  if (object == kListener) {
    openal_.set_listener(attribute, setting);
  } else {
    openal_.set_source(name_of(object), attribute, setting);
  }
  if (attribute != Attribute::position) return;
  const al::Setting old =
      std::exchange((object == kListener ? listener_ : sources_[object]).position, setting);
  const double now = static_cast<double>(clock_) / scene_.output.device.rate;
  if (clock_ > 0 && !is_same_place(old.at(now).value, setting.at(now).value)) reset_delay(object);
}

void Player::reset_delay(int object) {
  if (object == kListener) return openal_.reset_all_delays();
  openal_.reset_delay(name_of(object));
}

}  // namespace earshot::player
