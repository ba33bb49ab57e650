#include "engine/path.h"

#include <algorithm>
#include <utility>

namespace earshot::engine {
namespace {

using Effect = al::Transport::Effect;

/// Commands that arrive by this frame are scheduled at `frame`, early enough for a start to ring
/// in.
Frame horizon_of(Frame frame) { return next_tick(frame) + mixer::kMaxRingFrames; }

double rate_ratio(const propagation::PlayState& state,
                  const propagation::Surroundings& surroundings) {
  return static_cast<double>(state.playlist->rate()) / surroundings.rate();
}

}  // namespace

Path::Path(const propagation::SourceLog& log, const propagation::Geometry& geometry,
           const al::Properties& arrived, propagation::PlayState state, mixer::Routing routing,
           std::pmr::memory_resource* memory)
    : log_(&log),
      state_(std::move(state)),
      mode_{.routing = routing},
      tails_(memory),
      history_(log.changes, geometry, arrived),
      arrivals_(memory) {
  state_.is_behind = !geometry.is_main();
}

void Path::note_change() {
  if (!is_playing() && !has_commands()) history_.arrive_until(kNever);
}

void Path::note_command() {
  const al::ControlSource& control = log_->commands[next_].control;
  const bool is_alone = next_ + 1 == log_->commands.end_index();
  if (!is_alone || is_playing() || control.command.kind == al::TransportCommand::Kind::play) return;
  state_.apply(control);
  ++next_;
}

void Path::drop_voices(Frame frame, double stretch) {
  for (Frame* awaited : {&start_.frame, &start_.leaves}) {
    if (*awaited > frame) *awaited = frame + propagation::stretched(*awaited - frame, stretch);
  }
  state_.transport.position = position_at(frame);
  voice_.reset();
  tails_.clear();
}

void Path::drop_commands_from(std::int64_t index) {
  arrivals_.resize(std::min(std::ssize(arrivals_), index - next_));
  prepared_ = std::min(prepared_, index);
}

void Path::prepare(Frame frame, const RenderContext& context) {
  if (voice_ && mode_ != mode_for(*state_.playlist)) {
    state_.transport.position = voice_->position_at(frame);
    voice_->fade_out(frame);
    retire_voice();
  }
  if (!voice_ && is_playing() && start_.frame < frame) start_voice(frame, context);
  const std::int64_t end = log_->commands.end_index();
  if (std::exchange(prepared_, end) != end) schedule(frame, context);
}

void Path::render(Frame from, Frame to, const RenderContext& context, mixer::Output* output) {
  for (Frame frame = from; frame < to && (is_playing() || has_commands());) {
    // Only at frames that do not depend on where the caller splits its calls.
    const bool on_tick = frame % kTick == 0;
    if (on_tick && has_commands()) schedule(frame, context);
    if (!arrivals_.empty()) execute(frame, context);
    Frame until = std::min(to, next_tick(frame));
    if (!arrivals_.empty()) {
      until = std::min(until, arrivals_.front().frame);
    } else if (on_tick) {
      until = undisturbed_until(frame, to, context.surroundings);
    }
    if (!voice_ && is_playing()) until = std::min(until, await_start(frame, context));
    if (voice_ && frame == voice_->segment_end()) {
      until = play_ticks(frame, until, context.surroundings, output);
    } else if (voice_) {
      note_played(frame, voice_->play(frame, until, output));
    }
    frame = until;
  }
  if (tails_.empty()) return;
  for (mixer::Voice& tail : tails_) tail.play_release(from, to, output);
  std::erase_if(tails_, [to](const mixer::Voice& tail) { return tail.release_end() <= to; });
}

/// Starts the voice if its time has come. Returns the frame at which to ask again.
Frame Path::await_start(Frame frame, const RenderContext& context) {
  history_.forget_played();
  if (history_.has_changes() && (frame % kTick == 0 || start_.frame <= frame)) {
    const Frame before = history_.catch_up(frame, travel(), context.surroundings);
    // The sound leaves from where the source is by then.
    const Frame delay = history_.catch_up(frame, travel(), context.surroundings);
    if (delay != before && start_.leaves >= 0) start_.frame = start_.leaves + delay;
  }
  if (start_.frame > frame) return std::min(start_.frame, next_tick(frame));
  start_voice(frame, context);
  return kNever;
}

mixer::VoiceMode Path::mode_for(const sound::Playlist& playlist) const {
  const propagation::Geometry& geometry = history_.geometry();
  mixer::VoiceMode mode = log_->options.mode_for(playlist);
  mode.transmission = mode.routing == mixer::Routing::placed
                          ? geometry.transmission
                          : mixer::Transmission{.is_heard = geometry.plays_unplaced};
  return mode;
}

propagation::Travel Path::travel() const {
  if (!is_placed())
    return mode_.routing == mixer::Routing::field ? propagation::Travel::field
                                                  : propagation::Travel::unplaced;
  return log_->options.delayed ? propagation::Travel::delayed : propagation::Travel::instant;
}

/// A command that finds no sound goes the way of the last.
bool Path::travels(const propagation::SentCommand& command,
                   const propagation::PlayState& before) const {
  const propagation::VoiceOptions& options = log_->options;
  const bool plays = command.control.command.kind == al::TransportCommand::Kind::play;
  const sound::Playlist* playlist = (plays ? command.control.playlist : before.playlist).get();
  if (!options.delayed || options.spatialize == propagation::VoiceOptions::Spatialize::never)
    return false;
  return playlist != nullptr ? options.places(*playlist) : is_placed();
}

/// Fixes the arrivals of the commands that are about to arrive. None overtakes another.
void Path::schedule(Frame frame, const RenderContext& context) {
  const std::span commands = log_->commands.from(next_);
  if (commands.size() == arrivals_.size()) return;
  propagation::PlayState ahead = state_;
  Effect effect = Effect::none;  // of the commands of one frame together
  Frame start = start_.frame;
  for (std::size_t i = 0; i < commands.size(); ++i) {
    const propagation::SentCommand& command = commands[i];
    const bool is_new = i == arrivals_.size();
    const bool plays = command.control.command.kind == al::TransportCommand::Kind::play;
    if (is_new) {
      propagation::Arrival arrival{frame};
      if (travels(command, ahead)) {
        const propagation::Wavefront wavefront(command, history_.geometry(), context.surroundings);
        if (!wavefront.has_reached(horizon_of(frame))) return;
        arrival = wavefront.arrival(horizon_of(frame));
      }
      const Frame earliest = i == 0 ? frame : arrivals_.back().frame;
      arrivals_.push_back(
          {std::max(std::min(arrival.frame, horizon_of(frame)), earliest), arrival.late});
    }
    if (ahead.transport.state != al::SourceState::paused && plays) start = -1;
    if (const Effect next = ahead.apply(command.control); next != Effect::none) effect = next;
    if (plays) start = std::max(start, arrivals_[i].frame + command.wait);
    if (i + 1 < commands.size() && commands[i + 1].frame == command.frame) continue;
    if (std::exchange(effect, Effect::none) == Effect::start && is_new &&
        arrivals_[i].frame > frame && start <= arrivals_[i].frame)
      ring_in(frame, command.frame, arrivals_[i], ahead, context);
  }
}

/// The next tick at which a command may have to be scheduled, or `to` if that is sooner.
Frame Path::undisturbed_until(Frame from, Frame to,
                              const propagation::Surroundings& surroundings) const {
  if (!has_commands()) return to;
  const propagation::SentCommand& command = log_->commands[next_];
  const propagation::Wavefront wavefront(command, history_.geometry(), surroundings);
  Frame tick = next_tick(from);
  if (travels(command, state_)) {
    while (tick < to && !wavefront.has_reached(horizon_of(tick))) tick += kTick;
  }
  return std::min(tick, to);
}

/// A sound that arrives between two frames is band-limited only with the ringing before it.
void Path::ring_in(Frame earliest, Frame sent, const propagation::Arrival& arrival,
                   const propagation::PlayState& state, const RenderContext& context) {
  if (!log_->options.places(*state.playlist)) return;
  const propagation::Surroundings& surroundings = context.surroundings;
  propagation::HeardSeries heard;
  history_.as_of(sent).hear(surroundings.pose_at(arrival.frame, history_.geometry()),
                            propagation::Travel::delayed, surroundings, heard);
  const double step = SegmentPlanner().start(heard, rate_ratio(state, surroundings));
  tails_.emplace_back(sound::Cursor{state.playlist, state.transport.looping},
                      state.transport.position.advanced(arrival.late * step),
                      mode_for(*state.playlist), context.panner, arrival.frame, step, heard,
                      context.memory);
  tails_.back().ring_in(earliest);
}

/// Carries out the commands that arrive at `frame`. The last that has an effect decides the sound.
void Path::execute(Frame frame, const RenderContext& context) {
  Effect outcome = Effect::none;

  auto arrival = arrivals_.begin();
  for (; arrival != arrivals_.end() && arrival->frame <= frame; ++arrival) {
    const propagation::SentCommand& command = log_->commands[next_++];
    if (voice_) {
      state_.transport.position =
          voice_->position_at(frame).advanced(-arrival->late * voice_->step_at(frame));
    }
    const bool resumes = state_.transport.state == al::SourceState::paused;
    if (const Effect effect = state_.apply(command.control); effect != Effect::none) {
      outcome = effect;
      start_.late = arrival->late;
      start_.fades_in = effect == Effect::join;
    }
    if (command.control.command.kind == al::TransportCommand::Kind::play)
      note_play(frame, command, resumes);
    if (voice_ && outcome != Effect::none) {
      voice_->fade_out(frame);
      quiet_from_ = voice_->segment_end();
      retire_voice();
    }
    if (voice_) {
      voice_->set_looping(frame, state_.transport.looping);
    } else {
      history_.arrive_until(command.frame);
    }
  }
  arrivals_.erase(arrivals_.begin(), arrival);
  if (outcome != Effect::start && outcome != Effect::join) return;
  mode_ = mode_for(*state_.playlist);
  if (start_.frame <= frame) start_voice(frame, context);
}

/// A sound that was paused while it waited keeps its time.
void Path::note_play(Frame frame, const propagation::SentCommand& command, bool resumes) {
  if (resumes && start_.frame > frame + command.wait) return;
  start_.frame = frame + command.wait;
  start_.leaves = command.wait > 0 ? command.frame + command.wait : -1;
}

void Path::start_voice(Frame frame, const RenderContext& context) {
  const Start start = std::exchange(start_, {});
  const propagation::Surroundings& surroundings = context.surroundings;
  const al::Transport& transport = state_.transport;
  mode_ = mode_for(*state_.playlist);
  // It ran dry while it was being paused, and nothing has been queued since.
  if (transport.position.reached() >= state_.playlist->end()) return run_dry(transport.position);
  propagation::HeardSeries heard;
  const propagation::Poses listener = surroundings.pose_at(frame, history_.geometry());
  history_.forget_played();
  history_.hear(listener, travel(), surroundings, heard);
  history_.take_jump(surroundings);
  if (travel() == propagation::Travel::delayed) history_.note_played(frame, 1, listener, heard);
  const double step = planner_.start(heard, rate_ratio(state_, surroundings));
  voice_.emplace(sound::Cursor{state_.playlist, transport.looping},
                 transport.position.advanced(start.late * step), mode_, context.panner, frame, step,
                 heard, context.memory);
  if (start.fades_in) voice_->fade_in();
}

/// Aims the voice at what will be heard at the ends of the ticks in [from, to), and plays them.
/// Returns how far it went, which is to the tick at which a change arrives.
Frame Path::play_ticks(Frame from, Frame to, const propagation::Surroundings& surroundings,
                       mixer::Output* output) {
  const Frame first_end = next_tick(from);
  const Frame delay = history_.has_changes() ? history_.catch_up(from, travel(), surroundings) : 0;
  // The delay may yet change, so this only spares work on ticks that would be dropped below.
  if (history_.has_changes())
    to = std::min(to, next_tick(std::max(from, history_.next_change() + delay)));
  auto count = static_cast<int>((next_tick(to - 1) - first_end) / kTick + 1);
  propagation::Poses spare;
  const propagation::Poses& listener =
      surroundings.poses_at_ticks(first_end, count, history_.geometry(), spare);
  propagation::HeardSeries heard;
  history_.hear(listener, travel(), surroundings, heard);
  for (int i = 0; history_.has_changes() && i + 1 < count; ++i) {
    const Frame tick = first_end + i * kTick;
    if (history_.next_change() >
        tick - propagation::whole_delay(heard.delay[i] * surroundings.rate()))
      continue;
    count = i + 1;
    to = tick;
  }
  if (travel() == propagation::Travel::delayed)
    history_.note_played(first_end, count, listener, heard);
  mixer::Segments segments(count, static_cast<int>(first_end - from), heard);
  planner_.plan(heard, listener, travel() == propagation::Travel::delayed ? &history_ : nullptr,
                surroundings, segments);
  note_played(from, voice_->play(segments, to, output));
  return to;
}

void Path::note_played(Frame from, Frame end) {
  if (end > from) sounded_until_ = end;
  if (!voice_->ended_at(end)) return;
  quiet_from_ = std::max(quiet_from_, end);
  run_dry(voice_->position_at(end));
  voice_->ring_out(end);
  retire_voice();
}

void Path::run_dry(const sound::Position& position) {
  state_.transport.run_dry(position);
  state_.playlist.reset();
  ++endings_;
  history_.arrive_until(has_commands() ? log_->commands[next_].frame : kNever);
}

void Path::retire_voice() {
  if (voice_) tails_.push_back(std::move(*voice_));
  voice_.reset();
}

void Path::observe_steady(const Watch& watch, const propagation::Surroundings& surroundings) {
  propagation::HeardSeries heard;
  history_.hear(watch.listener, travel(), surroundings, heard);
  for (int i = 0; i < watch.listener.count && watch.frames[i] < sounded_until_; ++i)
    watch.seen.push_back({watch.source, heard[i], watch.frames[i]});
}

std::optional<propagation::Heard> Path::observe(
    Frame frame, const propagation::Surroundings& surroundings) const {
  if (sounded_until_ != frame + 1) return std::nullopt;
  const propagation::Poses listener = surroundings.pose_at(frame, history_.geometry());
  propagation::HeardSeries heard;
  propagation::History history = history_;
  history.hear(listener, travel(), surroundings, heard);
  if (history.has_changes()) {
    history.arrive_until(frame - propagation::whole_delay(heard.delay[0] * surroundings.rate()));
    history.hear(listener, travel(), surroundings, heard);
  }
  return heard[0];
}

}  // namespace earshot::engine
