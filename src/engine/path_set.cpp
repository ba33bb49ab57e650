#include "engine/path_set.h"

#include <algorithm>
#include <utility>

#include "mixer/spare_threads.h"

namespace earshot::engine {
namespace {

using Kind = al::TransportCommand::Kind;

/// While nothing renders, all commands fall on one frame and would pile up. Beyond this many at one
/// frame, they are condensed into a few with the same outcome.
constexpr std::int64_t kMostAtOneFrame = 16;
/// How many of a frame's earliest commands are never condensed. They decide how the sound before
/// them fades out.
constexpr std::int64_t kKeptAtOneFrame = 4;

/// The log's index of the first change, or command, that has not arrived over the player's path.
std::int64_t change_cursor(const PathPlayer& player) { return player.path().history().cursor(); }
std::int64_t command_cursor(const PathPlayer& player) { return player.path().cursor(); }

}  // namespace

PathSet::PathSet(std::span<const propagation::Geometry> geometries,
                 std::pmr::memory_resource* memory, const al::Properties& properties,
                 const IdlePaths& idle)
    : players_(memory), log_(memory), geometries_(geometries), reset_wanted_(idle.reset_wanted) {
  options_.delayed = idle.was_delayed;
  players_.reserve(geometries.size());
  for (const propagation::Geometry& geometry : geometries)
    players_.emplace_back(log_, options_, geometry, properties, idle.state, idle.routing, memory);
}

void PathSet::send_change(Frame now, al::Attribute attribute, const al::Setting& setting) {
  if (attribute == al::Attribute::fader) {
    // The fader (the gain of a scene's bus) acts as sound is heard, so it bypasses the log.
    for (PathPlayer& player : players_) player.set_fader(setting);
    return;
  }
  Backlog<propagation::SentChange>& changes = log_.changes;
  // A change replaces an unread one of the same attribute and frame, so that a program that sets
  // values and never renders does not pile them up.
  const std::int64_t unread = change_cursor(*std::ranges::max_element(players_, {}, change_cursor));
  for (std::int64_t i = changes.end_index() - 1; i >= unread && changes[i].frame == now; --i) {
    if (changes[i].attribute != attribute) continue;
    changes[i].setting = setting;
    return;
  }
  changes.push_back({now, attribute, setting});
  for (PathPlayer& player : players_) player.note_change();
  if (!direct().path().history().has_changes()) drop_arrived();
}

void PathSet::send_command(Frame now, al::ControlSource control, Frame wait) {
  // The sound may reach its end while this pause is in flight. `was_playing` makes the pause count
  // even then.
  if (control.command.kind == Kind::pause &&
      commanded(now).transport.state == al::SourceState::playing)
    control.command.was_playing = true;
  append(now, std::move(control), wait);
  drop_arrived();
  // Condense if more than kMostAtOneFrame commands are of this frame, and no path has taken them.
  const std::int64_t first = log_.commands.end_index() - kMostAtOneFrame - 1;
  if (first >= command_cursor(*std::ranges::max_element(players_, {}, command_cursor)) &&
      log_.commands[first].frame == now)
    condense(now, first + kKeptAtOneFrame);
}

void PathSet::append(Frame now, al::ControlSource control, Frame wait) {
  if (control.command.kind == Kind::play) new_play_ = log_.commands.end_index();
  if (control.command.kind == Kind::loop) last_loop_ = log_.commands.end_index();
  log_.commands.push_back({now, std::move(control), wait});
  for (PathPlayer& player : players_) player.note_command();
}

void PathSet::drop_commands_from(std::int64_t index) {
  log_.commands.drop_from(index);
  for (PathPlayer& player : players_) player.drop_commands_from(index);
  located_ = std::min(located_, index);
  if (new_play_ >= index) new_play_ = -1;
  forecast_.clear();
}

/// Replaces the commands from the index `first` on, which no path has taken, with a few that lead
/// to the same state.
void PathSet::condense(Frame now, std::int64_t first) {
  const PlayState goal = commanded(now);
  const al::Transport& transport = goal.transport;
  const bool starts_over = forecast_.moves_from(first) || !transport.is_active();
  const bool interrupts = std::ranges::any_of(
      log_.commands.from(first),
      [](const propagation::SentCommand& sent) { return sent.control.command.kind != Kind::loop; });
  const Frame wait = new_play_ >= 0 ? log_.commands[new_play_].wait : 0;
  drop_commands_from(first);
  const al::ControlSource pause{{.kind = Kind::pause, .was_playing = true}, goal.playlist};
  const al::ControlSource play{{.kind = Kind::play, .offset = transport.first}, goal.playlist};
  // If the commands set the position or leave the source inactive, halt it and build up the goal
  // from there. If they only paused or resumed it, one pause and perhaps one play do the same.
  if (starts_over) {
    append(now,
           {{transport.state == al::SourceState::initial ? Kind::rewind : Kind::play_nothing}});
    const auto offset = transport.is_active() ? transport.position.frame : transport.next_offset;
    if (offset) append(now, {{.kind = Kind::seek, .offset = *offset}});
    if (transport.is_active()) append(now, play, wait);
    if (transport.state == al::SourceState::paused) append(now, pause);
  } else if (interrupts) {
    append(now, pause);
    if (transport.state == al::SourceState::playing) append(now, play, wait);
  }
  append(now, {{.kind = Kind::loop, .looping = transport.looping}});
}

/// Drops the log's entries that have arrived by every path.
void PathSet::drop_arrived() {
  std::int64_t change = log_.changes.end_index();
  std::int64_t command = log_.commands.end_index();
  for (const PathPlayer& player : players_) {
    change = std::min(change, change_cursor(player));
    command = std::min(command, command_cursor(player));
  }
  log_.changes.drop_until(change);
  log_.commands.drop_until(command);
}

void PathSet::drop_voices(Frame now, double rate_ratio) {
  for (std::int64_t i = log_.commands.begin_index(); i < log_.commands.end_index(); ++i)
    log_.commands[i].wait = wait_at_new_rate(log_.commands[i].wait, rate_ratio);
  for (PathPlayer& player : players_) player.drop_voices(now, rate_ratio);
}

void PathSet::prepare(Frame now, const al::Properties& newest, const RenderContext& context) {
  const auto options = VoiceOptions::of(newest, context.surroundings.delays(newest));
  const bool switched = std::exchange(options_, options).delayed != options.delayed;
  if (std::exchange(reset_wanted_, false) || switched) {
    for (PathPlayer& player : players_) player.reset_delay();
    located_ = 0;
  }
  located_ = std::max(located_, log_.commands.begin_index());
  for (; located_ < log_.commands.end_index(); ++located_) {
    propagation::SentCommand& command = log_.commands[located_];
    command.origin = newest.motion_at(context.surroundings.seconds(command.frame)).value;
    command.relative = newest.flag(al::Attribute::relative);
  }
  for (PathPlayer& player : players_) player.prepare(now, context);
}

bool PathSet::is_unspatialised_play_blocked(Frame now) const {
  return new_play_ >= 0 && !options_.spatialises(*log_.commands[new_play_].control.playlist) &&
         !std::ranges::all_of(players_, [&](const PathPlayer& player) {
           return player.path().arrives_by(new_play_, now);
         });
}

Pooled<PathSet> PathSet::split_off_unspatialised(Frame now, std::pmr::memory_resource* memory) {
  const std::int64_t first = new_play_;
  PlayState state = direct().state();
  state.transport.position = direct().position_at(now);
  for (std::int64_t i = direct().path().cursor(); i < first; ++i)
    state.apply(log_.commands[i].control);
  auto unspatialised =
      make_pooled<PathSet>(memory, geometries_, memory,
                           direct().path().history().as_of(kNever).arrived(), IdlePaths{state});
  for (const propagation::SentCommand& command : log_.commands.from(first))
    unspatialised->append(now, command.control, command.wait);
  drop_commands_from(first);
  append(now, {{Kind::stop}});
  return unspatialised;
}

bool PathSet::render(Frame from, Frame to, const RenderContext& context, mixer::Output* output) {
  new_play_ = -1;
  if (players_.size() > 1 && output != nullptr && output->spare_threads != nullptr &&
      output->spare_threads->is_worth_sharing(
          std::ranges::count_if(players_, &PathPlayer::is_sounding), to - from)) {
    render_on_threads(from, to, context, *output);
    drop_arrived();
    return is_busy();
  }
  bool busy = false;
  for (PathPlayer& player : players_) {
    player.render(from, to, context, output);
    busy = busy || player.is_busy();
  }
  drop_arrived();
  return busy;
}

/// Only the main path, and a last one that feeds a traced tail, add to the send bus. The spare
/// threads share the paths between them.
void PathSet::render_on_threads(Frame from, Frame to, const RenderContext& context,
                                mixer::Output& output) {
  const bool feeds_tail = geometries_.back().feeds_traced_tail;
  direct().render(from, to, context, &output);
  output.spare_threads->play(static_cast<int>(players_.size()) - (feeds_tail ? 2 : 1), from, to,
                             output, [&](int path, Frame begin, Frame end, mixer::Output& own) {
                               players_[1 + path].render(begin, end, context, &own);
                             });
  if (feeds_tail) players_.back().render(from, to, context, &output);
}

al::Report PathSet::report(Frame now) {
  al::Report report{
      .playlist = direct().state().playlist.get(), .slowest = kNever, .delayed = options_.delayed};
  if (direct().path().has_commands()) {
    report.transport = commanded(now).transport;
  } else {
    forecast_.clear();
    report.transport = direct().state().transport;
    report.transport.position = direct().position_at(now);
  }
  for (const PathPlayer& player : players_) {
    // A path that has not reached this playlist yet will need it from its first frame.
    const bool reads_it =
        report.playlist != nullptr && player.state().playlist.get() == report.playlist;
    report.slowest = std::min(report.slowest, reads_it ? player.position_at(now).reached() : 0);
  }
  return report;
}

bool PathSet::is_busy() const { return std::ranges::any_of(players_, &PathPlayer::is_busy); }

std::optional<IdlePaths> PathSet::idle_state() const {
  const auto is_idle = [this](const PathPlayer& player) {
    return !player.is_busy() && !player.state().transport.is_active() &&
           !player.path().history().has_changes() && player.routing() == direct().routing();
  };
  if (!std::ranges::all_of(players_, is_idle)) return std::nullopt;
  return IdlePaths{direct().state(), direct().routing(), options_.delayed, reset_wanted_};
}

bool PathSet::has_only_commands_of(Frame now) const {
  const std::span commands = log_.commands.all();
  return std::ranges::none_of(players_, &PathPlayer::is_sounding) &&
         (commands.empty() || commands.front().frame == now);
}

bool PathSet::loops_for_ever(Frame now) {
  const al::Transport& transport = commanded(now).transport;
  return transport.state == al::SourceState::playing && transport.looping &&
         last_loop_ < direct().path().cursor();
}

Frame PathSet::quiet_from() const {
  return std::ranges::max_element(players_, {}, &PathPlayer::quiet_from)->quiet_from();
}

}  // namespace earshot::engine
