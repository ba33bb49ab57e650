#include "engine/emitter.h"

#include <algorithm>
#include <utility>

namespace earshot::engine {

Emitter::Emitter(std::shared_ptr<al::Progress> progress, const EmitterEnvironment& environment)
    : environment_(&environment),
      deferred_(environment.memory),
      expected_(environment.memory),
      outgoing_(environment.memory),
      progress_(std::move(progress)) {
  // A real-time emitter allocates its paths at once and keeps them, so that playing allocates
  // nothing. Any other emitter makes its paths when they are needed, and reports only when asked.
  if (environment.is_concurrent) {
    make_paths();
  } else {
    progress_->set_reporter(this);
  }
}

void Emitter::make_paths() {
  const std::span<const propagation::Geometry> geometries =
      own_geometries_.empty() ? environment_->site->geometries() : own_geometries_;
  paths_ =
      make_pooled<PathSet>(environment_->memory, geometries, environment_->memory, newest_, idle_);
}

void Emitter::leave_out(const propagation::Components& components,
                        const std::optional<acoustics::Mirror>& kept) {
  const std::span all = environment_->site->geometries();
  own_geometries_ = {all.front()};
  if (components.direct) own_geometries_.front().transmission.is_heard = false;
  for (const propagation::Geometry& geometry : all.subspan(1)) {
    const bool is_left_out = geometry.feeds_traced_tail      ? components.late
                             : geometry.mirror.is_identity() ? components.direct
                                                             : components.early;
    const bool is_kept =
        kept && geometry.mirror.flip == kept->flip && geometry.mirror.shift == kept->shift;
    if (!is_left_out || is_kept) own_geometries_.push_back(geometry);
  }
  if (!paths_) return;
  idle_ = paths_->idle_state().value_or(idle_);
  make_paths();
}

void Emitter::free_paths_if_idle() {
  if (environment_->is_concurrent || !paths_ || busy_ || !deferred_.empty() || is_reset_deferred_)
    return;
  const std::optional<IdlePaths> idle = paths_->idle_state();
  if (!idle) return;
  report();
  idle_ = *idle;
  quiet_from_ = quiet_from();
  paths_.reset();
}

Emitter::~Emitter() {
  if (!environment_->is_concurrent) progress_->set_reporter(nullptr);
}

void Emitter::take(Frame now, const al::SourceAction& action) {
  if (const auto* change = std::get_if<al::SetSource>(&action)) return set(now, *change);
  if (const auto* command = std::get_if<al::ControlSource>(&action)) return control(now, *command);
  // The action is a reset of the delay. It belongs to the jump that was set with it, so it is
  // deferred if that jump is.
  if (is_deferring() && !deferred_.empty()) {
    is_reset_deferred_ = true;
  } else {
    reset_delay();
  }
}

void Emitter::set(Frame now, const al::SetSource& change) {
  const auto& [attribute, setting] = change;
  // An effect slot's name is its index plus 1, and the name 0 means no slot.
  if (al::is_send_slot(attribute) && setting.value.x != 0)
    slots_fed_.set(static_cast<std::size_t>(setting.value.x) - 1);
  if (is_deferring() || !deferred_.empty()) return set_or_defer(now, change);
  apply(now, change);
}

/// Defers a change, or applies it if it cannot be deferred. Either way, it replaces any deferred
/// value of its attribute.
void Emitter::set_or_defer(Frame now, const al::SetSource& change) {
  const auto& [attribute, setting] = change;
  // Automations are never deferred. A distance curve is carried as an automation, but is a
  // constant.
  const bool waits = is_deferring() && (!setting.automation || setting.curve() != nullptr);
  const auto held = std::ranges::find(deferred_, attribute, &al::SetSource::attribute);
  if (held != deferred_.end()) {
    *held = change;
  } else if (waits) {
    deferred_.push_back(change);
  }
  if (!waits) apply(now, change);
}

inline void Emitter::apply(Frame now, const al::SetSource& change) {
  if (busy_ && al::is_motion(change.attribute) && change.setting.is_constant()) {
    moves_[static_cast<std::size_t>(change.attribute)] = true;
    return newest_.set(change.attribute, change.setting);
  }
  if (al::is_motion(change.attribute)) send_moves(now);
  newest_.set(change.attribute, change.setting);
  unprepared_ = unprepared_ || VoiceOptions::depend_on(change.attribute);
  if (paths_) paths_->send_change(now, change.attribute, change.setting);
  // The fader is the gain of a scene's bus. It acts as sound is heard, so it is the only attribute
  // that the outgoing paths need too.
  if (change.attribute != al::Attribute::fader) return;
  for (const Pooled<PathSet>& paths : outgoing_)
    paths->send_change(now, change.attribute, change.setting);
}

/// Sends the paths the changes that `moves_` stands for. With `at_once`, they bypass the log.
void Emitter::send_moves(Frame now, bool at_once) {
  for (std::size_t i = 0; i < moves_.size(); ++i) {
    if (!moves_[i]) continue;
    const auto attribute = static_cast<al::Attribute>(i);
    if (at_once) {
      paths_->direct().take_change(attribute, newest_.vector(attribute));
    } else {
      paths_->send_change(now, attribute, newest_.vector(attribute));
    }
  }
  moves_.reset();
}

void Emitter::control(Frame now, const al::ControlSource& control) {
  using enum al::TransportCommand::Kind;
  if (!paths_) make_paths();
  if (control.command.kind == play || control.command.kind == play_nothing) apply_deferred(now);
  send_moves(now);
  // The last argument is the wait until a scheduled start. `not_before` is on the device's clock,
  // which is `device_lead` ahead of the context's.
  paths_->send_command(
      now, control,
      std::max<Frame>(0, control.not_before - environment_->timing.device_lead - now));
  ++commands_taken_;
  unprepared_ = true;
  busy_ = busy_ || paths_->is_busy();
}

void Emitter::apply_deferred(Frame now) {
  for (const al::SetSource& change : deferred_) apply(now, change);
  deferred_.clear();
  if (std::exchange(is_reset_deferred_, false)) reset_delay();
}

/// The outgoing paths are not reset: their sound still arrives from where it was sent.
void Emitter::reset_delay() {
  if (paths_) paths_->reset_delay();
  idle_.reset_wanted = true;
  unprepared_ = true;
}

void Emitter::drop_voices(Frame now, double rate_ratio) {
  if (!paths_) return;
  send_moves(now);
  paths_->drop_voices(now, rate_ratio);
  for (const Pooled<PathSet>& paths : outgoing_) paths->drop_voices(now, rate_ratio);
  unprepared_ = true;
  busy_ = paths_->is_busy() || !outgoing_.empty();
}

PathPlayer* Emitter::plain_player(Frame now, const propagation::Surroundings& surroundings) {
  if (!busy_ || !expected_.empty() || !is_prepared_for(surroundings) ||
      !paths_->hears_at_once(now) || !paths_->direct().is_plain(surroundings))
    return nullptr;
  send_moves(now, /*at_once=*/true);
  return &paths_->direct();
}

void Emitter::render(Frame from, Frame to, const RenderContext& context, mixer::Output* output) {
  for (const auto& [frame, action] : expected_) {
    play(std::exchange(from, frame), frame, context, output);
    take(frame, *action);
  }
  expected_.clear();
  play(from, to, context, output);
  if (environment_->is_concurrent) report();
}

void Emitter::render(Frame from, Frame to, const RenderContext& context, mixer::Output* output,
                     const Watch& watch) {
  const propagation::Surroundings& surroundings = context.surroundings;
  // A steady source, which has no action due and nothing in flight, is rendered in one go and
  // observed afterwards. Any other is rendered up to each watched frame in turn.
  if (paths_ && expected_.empty() && moves_.none() && is_prepared_for(surroundings) &&
      paths_->direct().is_steady()) {
    render(from, to, context, output);
    return paths_->direct().observe_steady(watch, surroundings);
  }
  auto next = expected_.begin();
  for (const Frame watched : watch.frames) {
    for (; next != expected_.end() && next->frame <= watched; ++next) {
      play(std::exchange(from, next->frame), next->frame, context, output);
      take(next->frame, *next->action);
    }
    play(std::exchange(from, watched + 1), watched + 1, context, output);
    if (const auto heard = observe(watched, surroundings))
      watch.seen.push_back({watch.source, *heard, watched});
  }
  expected_.erase(expected_.begin(), next);
  render(from, to, context, output);
}

/// Gives the paths the source's newest attributes; see PathSet::prepare. A transport command (play,
/// stop and so on) is never deferred, and its sound leaves from the position that the program set
/// last. So a deferred position counts here too.
void Emitter::prepare(Frame now, const RenderContext& context) {
  if (deferred_.empty()) return prepare_as(newest_, now, context);
  al::Properties moved = newest_;
  for (const auto& [attribute, setting] : deferred_) {
    if (attribute == al::Attribute::position || attribute == al::Attribute::relative)
      moved.set(attribute, setting);
  }
  prepare_as(moved, now, context);
}

void Emitter::prepare_as(const al::Properties& source, Frame now, const RenderContext& context) {
  unprepared_ = false;
  switches_seen_ = context.surroundings.switches;
  paths_->prepare(now, source, context);
  if (!paths_->is_unspatialised_play_blocked(now)) return;
  // An unspatialised sound must be heard at once, and not wait behind commands in flight. It gets
  // new paths, while the old ones play what is still on its way.
  Pooled<PathSet> unspatialised = paths_->split_off_unspatialised(now, context.memory);
  outgoing_.push_back(std::exchange(paths_, std::move(unspatialised)));
  paths_->prepare(now, source, context);
}

/// Plays a run of frames in which no action is due.
void Emitter::play(Frame from, Frame to, const RenderContext& context, mixer::Output* output) {
  if (from == to) return;
  if (busy_) {
    const bool is_prepared = is_prepared_for(context.surroundings);
    if (moves_.any()) send_moves(from, is_prepared && paths_->hears_at_once(from));
    if (!is_prepared) prepare(from, context);
    busy_ = paths_->render(from, to, context, output);
    has_played_ = true;
    if (!outgoing_.empty()) play_outgoing(from, to, context, output);
  }
  if (tail_) tail_->render(from, to, context.surroundings, output);
}

void Emitter::play_outgoing(Frame from, Frame to, const RenderContext& context,
                            mixer::Output* output) {
  for (Pooled<PathSet>& paths : outgoing_) {
    paths->prepare(from, newest_, context);
    const bool goes_on = paths->render(from, to, context, output);
    quiet_from_ = std::max(quiet_from_, paths->quiet_from());
    if (!goes_on) paths.reset();
  }
  std::erase(outgoing_, nullptr);
  busy_ = busy_ || !outgoing_.empty();
}

void Emitter::list_memory(Frame frames, WorkingSet& memory) const {
  memory.add_between(this, &newest_.vector(al::Attribute::direction));
  if (busy_) paths_->list_memory(frames, memory);
}

void Emitter::report() {
  if (!std::exchange(has_played_, false) && !has_unreported_commands()) return;
  al::Report report = paths_->report(environment_->timing.clock);
  report.commands_taken = commands_reported_ = commands_taken_;
  report.device_frame = environment_->timing.clock + environment_->timing.device_lead;
  progress_->write(report);
}

}  // namespace earshot::engine
