// A command passes three stages here. It is sent when it enters the source's log. `schedule` then
// fixes the frame at which it arrives, slightly ahead of time, and `execute` carries it out at that
// frame. Between arrivals, `render` plays the voice tick by tick. Ticks lie 64 frames apart, and
// what the listener hears of the source is worked out anew at each. A "change" is a new value of
// one of the source's attributes, such as its position, and travels along the path as a command
// does.

#include "engine/path_player.h"

#include <algorithm>
#include <utility>

#include "engine/run_observer.h"

namespace earshot::engine {
namespace {

using Outcome = al::Transport::Outcome;
using propagation::Travel;

static_assert(propagation::Path::kLookAheadFrames == mixer::kMaxRingFrames,
              "a start must be scheduled in time for its voice to ring in");

/// The sound's sample rate over the output's.
double source_rate_ratio(const PlayState& state, const propagation::Surroundings& surroundings) {
  return static_cast<double>(state.playlist->rate()) / surroundings.rate();
}

bool is_play(const propagation::SentCommand& command) {
  return command.control.command.kind == al::TransportCommand::Kind::play;
}

}  // namespace

PathPlayer::PathPlayer(const propagation::SourceLog& log, const VoiceOptions& options,
                       const propagation::Geometry& geometry, const al::Properties& arrived,
                       PlayState state, mixer::Routing routing, std::pmr::memory_resource* memory)
    : options_(&options),
      state_(std::move(state)),
      mode_{.routing = routing},
      releases_(memory),
      path_(log, geometry, arrived, memory) {
  state_.is_behind = !geometry.is_main();
}

void PathPlayer::note_command() {
  const std::span commands = path_.commands();
  // A play always goes through `schedule`, and so does any command that queues behind another.
  if (commands.size() != 1 || is_playing() || is_play(commands.front())) return;
  state_.apply(commands.front().control);
  path_.take_commands(1);
}

void PathPlayer::drop_voices(Frame frame, double rate_ratio) {
  for (Frame* awaited : {&start_.frame, &start_.emission_frame}) {
    if (*awaited > frame) *awaited = frame + wait_at_new_rate(*awaited - frame, rate_ratio);
  }
  state_.transport.position = position_at(frame);
  voice_.reset();
  releases_.clear();
}

void PathPlayer::drop_commands_from(std::int64_t index) {
  path_.drop_commands_from(index);
  prepared_ = std::min(prepared_, index);
}

void PathPlayer::prepare(Frame frame, const RenderContext& context) {
  // If the options have changed, fade the voice out. The new voice fades in at the same position.
  if (voice_ && mode_ != mode_for(*state_.playlist)) {
    state_.transport.position = voice_->position_at(frame);
    voice_->fade_out(frame);
    release_voice();
  }
  // A sound that has lost its voice, just above or in `drop_voices`, gets a new one.
  if (!voice_ && is_playing() && start_.frame < frame) start_voice(frame, context);
  const std::int64_t end = path_.cursor() + std::ssize(path_.commands());
  if (std::exchange(prepared_, end) != end) schedule(frame, context);
}

void PathPlayer::render(Frame from, Frame to, const RenderContext& context, mixer::Output* output) {
  for (Frame frame = from; frame < to && (is_playing() || has_commands());) {
    // Commands are scheduled only at ticks, which do not depend on how the caller splits its calls.
    const bool on_tick = frame % kTick == 0;
    if (on_tick && has_commands()) schedule(frame, context);
    if (!path_.arrivals().empty()) execute(frame, context);
    // Play up to the next frame at which a command may need to be scheduled or carried out.
    Frame until = std::min(to, next_tick(frame));
    if (!path_.arrivals().empty()) {
      until = std::min(until, path_.arrivals().front().frame);
    } else if (on_tick && has_commands()) {
      until = path_.next_scheduling(frame, to, is_delayed(path_.commands().front(), state_),
                                    context.surroundings);
    } else if (on_tick) {
      until = to;
    }
    if (!voice_ && is_playing()) until = std::min(until, await_start(frame, context));
    // The voice needs new segments (the frames from tick to tick), or else finishes its current
    // one.
    if (voice_ && frame == voice_->segment_end()) {
      until = play_ticks(frame, until, context, output);
    } else if (voice_) {
      note_played(frame, voice_->play(frame, until, output));
    }
    if (context.play_observer != nullptr && sounded_until_ > frame && path_.geometry().is_main())
      (*context.play_observer)(frame, sounded_until_);
    frame = until;
  }
  if (releases_.empty()) return;
  for (mixer::Voice& release : releases_) release.play_release(from, to, output);
  std::erase_if(releases_,
                [to](const mixer::Voice& release) { return release.release_end() <= to; });
}

/// For a sound that the program has asked to start at a later time: starts its voice if that time
/// has come. Returns the frame at which to call this again.
Frame PathPlayer::await_start(Frame frame, const RenderContext& context) {
  propagation::History& history = path_.history();
  history.forget_played();
  if (history.has_changes() && (frame % kTick == 0 || start_.frame <= frame)) {
    // The first call lets changes arrive, and the second gives the delay that results from them. If
    // the source has moved meanwhile, the sound leaves from its new position.
    const Frame before = history.catch_up(frame, travel(), context.surroundings);
    const Frame delay = history.catch_up(frame, travel(), context.surroundings);
    if (delay != before && start_.emission_frame >= 0) start_.frame = start_.emission_frame + delay;
  }
  if (start_.frame > frame) return std::min(start_.frame, next_tick(frame));
  start_voice(frame, context);
  return kNever;
}

mixer::VoiceMode PathPlayer::mode_for(const sound::Playlist& playlist) const {
  const propagation::Geometry& geometry = path_.geometry();
  mixer::VoiceMode mode = options_->mode_for(playlist);
  mode.transmission = mode.routing == mixer::Routing::spatialised
                          ? geometry.transmission
                          : mixer::Transmission{.is_heard = geometry.plays_unspatialised};
  return mode;
}

Travel PathPlayer::travel() const {
  if (!is_spatialised())
    return mode_.routing == mixer::Routing::field ? Travel::field : Travel::unspatialised;
  return has_delay() ? Travel::delayed : Travel::instant;
}

/// Whether a command takes the path's travel time: it does if it acts on a spatialised sound. With
/// no playlist to act on, it is delayed if the previous voice was spatialised.
bool PathPlayer::is_delayed(const propagation::SentCommand& command,
                            const PlayState& before) const {
  const sound::Playlist* playlist =
      (is_play(command) ? command.control.playlist : before.playlist).get();
  if (!has_delay() || options_->spatialize == VoiceOptions::Spatialize::never) return false;
  return playlist != nullptr ? options_->spatialises(*playlist) : is_spatialised();
}

/// Schedules the commands that are about to arrive. It runs them on a copy of the transport, to
/// know which sound each acts on, and which of them start a sound that has to ring in.
void PathPlayer::schedule(Frame frame, const RenderContext& context) {
  const std::span commands = path_.commands();
  if (commands.size() == path_.arrivals().size()) return;
  PlayState ahead = state_;
  Outcome outcome = Outcome::none;  // of all commands that were sent at one frame
  Frame start = start_.frame;       // when the latest `play` so far makes its sound begin
  for (std::size_t i = 0; i < commands.size(); ++i) {
    const propagation::SentCommand& command = commands[i];
    const bool is_new = i == path_.arrivals().size();
    if (is_new && !path_.schedule_next(frame, is_delayed(command, ahead), context.surroundings))
      return;
    const propagation::Arrival& arrival = path_.arrivals()[i];
    if (ahead.transport.state != al::SourceState::paused && is_play(command)) start = -1;
    if (const Outcome next = ahead.apply(command.control); next != Outcome::none) outcome = next;
    if (is_play(command)) start = std::max(start, arrival.frame + command.wait);
    // Commands that were sent at one frame are judged together, after the last of them. A sound
    // rings in if they start it from its beginning, with no wait. They must also be newly
    // scheduled, and not have arrived yet. See `ring_in`.
    if (i + 1 < commands.size() && commands[i + 1].frame == command.frame) continue;
    if (std::exchange(outcome, Outcome::none) == Outcome::start && is_new &&
        arrival.frame > frame && start <= arrival.frame)
      ring_in(frame, command.frame, arrival, ahead, context);
  }
}

/// "Rings in" a sound: adds a short voice for the sinc resampler's ringing before the sound's first
/// frame, from no earlier than `earliest`. Without it, a sound that arrives between two frames
/// would not be band-limited. `sent` is the frame at which the command left the source.
void PathPlayer::ring_in(Frame earliest, Frame sent, const propagation::Arrival& arrival,
                         const PlayState& state, const RenderContext& context) {
  if (!options_->spatialises(*state.playlist)) return;
  const propagation::Surroundings& surroundings = context.surroundings;
  propagation::HeardSeries heard;
  path_.history().as_of(sent).hear(surroundings.pose_at(arrival.frame, path_.geometry()),
                                   Travel::delayed, surroundings, heard);
  const double step = SegmentPlanner().start(heard, source_rate_ratio(state, surroundings));
  releases_.emplace_back(sound::Cursor{state.playlist, state.transport.looping},
                         state.transport.position.advanced(arrival.late * step),
                         mode_for(*state.playlist), context.panner, arrival.frame, step, heard,
                         context.memory);
  releases_.back().ring_in(earliest);
}

/// Carries out the commands that arrive at `frame`. The last one that has an effect on the sound
/// decides whether a new voice starts.
void PathPlayer::execute(Frame frame, const RenderContext& context) {
  const std::span arrivals = path_.arrivals();
  Outcome outcome = Outcome::none;
  std::int64_t count = 0;
  for (; count < std::ssize(arrivals) && arrivals[count].frame <= frame; ++count) {
    const propagation::SentCommand& command = path_.commands()[count];
    // The command really arrived this fraction of a frame ago, so it acts on the position of that
    // time.
    const double late = arrivals[count].late;
    if (voice_) {
      state_.transport.position =
          voice_->position_at(frame).advanced(-late * voice_->step_at(frame));
    }
    const bool resumes = state_.transport.state == al::SourceState::paused;
    if (const Outcome result = state_.apply(command.control); result != Outcome::none) {
      outcome = result;
      start_.late = late;
      start_.fades_in = result == Outcome::join;
    }
    if (is_play(command)) note_play(frame, command, resumes);
    if (voice_ && outcome != Outcome::none) {
      voice_->fade_out(frame);
      quiet_from_ = voice_->segment_end();
      release_voice();
    }
    if (voice_) {
      voice_->set_looping(frame, state_.transport.looping);
    } else {
      path_.history().arrive_until(command.frame);
    }
  }
  path_.take_commands(count);
  if (outcome != Outcome::start && outcome != Outcome::join) return;
  mode_ = mode_for(*state_.playlist);
  if (start_.frame <= frame) start_voice(frame, context);
}

/// Sets the frame at which the sound of a `play` starts. A scheduled start that is paused and
/// resumed before its time keeps that time.
void PathPlayer::note_play(Frame frame, const propagation::SentCommand& command, bool resumes) {
  if (!resumes) {
    play_sent_ = command.frame;
    is_play_unreported_ = true;
  }
  if (resumes && start_.frame > frame + command.wait) return;
  start_.frame = frame + command.wait;
  start_.emission_frame = command.wait > 0 ? command.frame + command.wait : -1;
}

void PathPlayer::start_voice(Frame frame, const RenderContext& context) {
  const Start start = std::exchange(start_, {});
  const al::Transport& transport = state_.transport;
  mode_ = mode_for(*state_.playlist);
  // A stream can reach its end while a pause is in flight. If nothing has been queued since, the
  // play that ends the pause has nothing to play.
  if (transport.position.reached() >= state_.playlist->end()) return run_dry(transport.position);
  propagation::HeardSeries heard;
  path_.hear_start(frame, travel(), context.surroundings, heard);
  const double step = planner_.start(heard, source_rate_ratio(state_, context.surroundings));
  voice_.emplace(sound::Cursor{state_.playlist, transport.looping},
                 transport.position.advanced(start.late * step), mode_, context.panner, frame, step,
                 heard, context.memory);
  if (start.fades_in) voice_->fade_in();
}

/// Plays the voice through [from, to), towards what is heard at the end of each tick. Returns the
/// frame that it reached, which is before `to` if a change of an attribute arrives on the way.
Frame PathPlayer::play_ticks(Frame from, Frame to, const RenderContext& context,
                             mixer::Output* output) {
  const propagation::Surroundings& surroundings = context.surroundings;
  const Travel how = travel();
  // If the sound is about to end, as an impulse is at once, the later ticks would be wasted work.
  if (to > next_tick(from) && voice_->ended_at(next_tick(from))) to = next_tick(from);
  propagation::HeardTicks ticks;
  path_.hear_ticks(from, to, how, surroundings, ticks);
  mixer::Segments segments(ticks.count, static_cast<int>(next_tick(from) - from), ticks.heard);
  planner_.plan(ticks.heard, *ticks.listener, how == Travel::delayed ? &path_.history() : nullptr,
                surroundings, segments);
  const bool is_observed = context.run_observer != nullptr && path_.geometry().is_main();
  const Frame first_read = is_observed ? voice_->position_at(from).frame : 0;
  const Frame stop = voice_->play(segments, ticks.end, output);
  if (is_observed) report_run(from, stop, first_read, ticks, segments, context);
  note_played(from, stop);
  return ticks.end;
}

void PathPlayer::begin_tick(const propagation::PlainlyHeard& heard) {
  mixer::Aims aims;
  aims.gain[0] = heard.gain;
  aims.direction.set(0, heard.direction);
  mixer::Segments segment(1, kTick, aims);
  planner_.plan_tick(heard.pitch, heard.doppler, segment);
  voice_->begin_tick(segment);
}

/// Tells the observer of the ticks that the voice has just played, up to the frame `stop`.
void PathPlayer::report_run(Frame from, Frame stop, Frame first_read,
                            const propagation::HeardTicks& ticks, const mixer::Segments& segments,
                            const RenderContext& context) {
  double steps = 0;
  for (int i = 0; i < segments.count; ++i) steps += segments.mean_step[i];
  context.run_observer->hear({.from = from,
                              .to = voice_->ended_at(stop) ? stop : voice_->segment_end(),
                              .begins_play = std::exchange(is_play_unreported_, false),
                              .play_sent = play_sent_,
                              .is_spatialised = is_spatialised(),
                              .ticks = ticks,
                              .source = path_.history().arrived(),
                              .surroundings = context.surroundings,
                              .playlist = state_.playlist,
                              .first_read = first_read,
                              .frames_read = static_cast<Frame>(steps * segments.frames) + 1,
                              .looping = state_.transport.looping});
}

/// Records that the voice has played [from, end), and releases it if its sound ended there.
void PathPlayer::note_played(Frame from, Frame end) {
  if (end > from) sounded_until_ = end;
  if (!voice_->ended_at(end)) return;
  quiet_from_ = std::max(quiet_from_, end);
  run_dry(voice_->position_at(end));
  voice_->ring_out(end);
  release_voice();
}

/// Stops the transport because the playlist has no more samples.
void PathPlayer::run_dry(const sound::Position& position) {
  state_.transport.run_dry(position);
  state_.playlist.reset();
  ++endings_;
  path_.arrive_until_next_command();
}

void PathPlayer::release_voice() {
  if (voice_) releases_.push_back(std::move(*voice_));
  voice_.reset();
}

void PathPlayer::observe_steady(const Watch& watch, const propagation::Surroundings& surroundings) {
  propagation::HeardSeries heard;
  path_.history().hear(watch.listener, travel(), surroundings, heard);
  for (int i = 0; i < watch.listener.count && watch.frames[i] < sounded_until_; ++i)
    watch.seen.push_back({watch.source, heard[i], watch.frames[i]});
}

std::optional<propagation::Heard> PathPlayer::observe(
    Frame frame, const propagation::Surroundings& surroundings) const {
  if (sounded_until_ != frame + 1) return std::nullopt;
  return path_.heard_at(frame, travel(), surroundings);
}

}  // namespace earshot::engine
