#pragma once

#include <span>
#include <vector>

#include "propagation/arrival.h"
#include "propagation/history.h"

namespace earshot::propagation {

/// What is heard at the ends of consecutive ticks. A tick is 64 frames.
struct HeardTicks {
  HeardSeries heard;
  const Poses* listener;  ///< at the same instants; points into the Surroundings, or to `own_poses`
  int count;              ///< of ticks
  Frame end;              ///< the frame up to which `heard` holds; at most the last tick's end
  Poses own_poses;
};

/// One route that a source's sound takes to the listener: the direct path, or that of an image
/// source (a reflection). The source's log has the changes of its attributes and its commands. The
/// path works out when each entry of that log arrives, and what is heard then.
///
/// With distance delay, a change of an attribute or a transport command (play, stop, seek and so
/// on) arrives after the path's travel time. A command passes through three stages. First it is in
/// flight. Then it is scheduled, which fixes its arrival frame. Last, the caller takes it. A path
/// plays nothing itself.
class Path {
 public:
  /// A command is scheduled once it is due within this many frames after the end of the present
  /// tick, so that a resampler can ring ahead of a sound's first frame.
  static constexpr Frame kLookAheadFrames = 256;

  /// `log` and `geometry` must outlive the path. `arrived` holds the source's attributes from
  /// before the log's first entry.
  Path(const SourceLog& log, const Geometry& geometry, const al::Properties& arrived,
       std::pmr::memory_resource* memory)
      : commands_(&log.commands), arrivals_(memory), history_(log.changes, geometry, arrived) {}

  [[nodiscard]] const Geometry& geometry() const { return history_.geometry(); }

  // Attributes.

  [[nodiscard]] const History& history() const { return history_; }
  History& history() { return history_; }

  /// Lets all changes arrive that were made up to the next command, or all if there is no command.
  /// A path that carries no sound has no reason to delay them.
  void arrive_until_next_command() {
    history_.arrive_until(has_commands() ? commands().front().frame : kNever);
  }

  /// Finds what is heard as a sound starts at `frame`, as the first instant of `heard`.
  void hear_start(Frame frame, Travel travel, const Surroundings& surroundings, HeardSeries& heard);

  /// Finds what is heard at the end of each tick that overlaps [from, to), and counts that sound as
  /// played. It stops early, at the tick at which the next change of an attribute arrives.
  void hear_ticks(Frame from, Frame to, Travel travel, const Surroundings& surroundings,
                  HeardTicks& ticks);

  /// What is heard at any `frame` of the tick that was last played. It changes nothing.
  [[nodiscard]] Heard heard_at(Frame frame, Travel travel, const Surroundings& surroundings) const;

  // Transport commands.

  /// The log's index of the first command that has not been taken.
  [[nodiscard]] std::int64_t cursor() const { return next_; }
  [[nodiscard]] bool has_commands() const { return next_ < commands_->end_index(); }

  /// The commands that have not been taken, oldest first.
  [[nodiscard]] std::span<const SentCommand> commands() const { return commands_->from(next_); }

  /// The arrivals of as many of `commands()` as have been scheduled.
  [[nodiscard]] std::span<const Arrival> arrivals() const { return arrivals_; }

  /// Whether the command with the log's index `index` is scheduled to arrive by `frame`.
  [[nodiscard]] bool arrives_by(std::int64_t index, Frame frame) const {
    return index - next_ < std::ssize(arrivals_) && arrivals_[index - next_].frame <= frame;
  }

  /// Schedules the first command that is still in flight, if it is due soon, and returns whether it
  /// did. Soon means within kLookAheadFrames after the end of the tick that contains `frame`. A
  /// command that is not `delayed` arrives as soon as it can. No command overtakes an earlier one.
  bool schedule_next(Frame frame, bool delayed, const Surroundings& surroundings);

  /// The first tick after `from` at which `schedule_next` can succeed, or `to` if that is sooner.
  /// There must be a command, and none that is scheduled.
  [[nodiscard]] Frame next_scheduling(Frame from, Frame to, bool delayed,
                                      const Surroundings& surroundings) const;

  /// Takes the first `count` commands, whether they were scheduled or not.
  void take_commands(std::int64_t count) {
    next_ += count;
    arrivals_.erase(arrivals_.begin(),
                    arrivals_.begin() + lesser<std::int64_t>(count, std::ssize(arrivals_)));
  }

  /// Forgets the arrivals of the commands from the log's index `index` on, which have left the log.
  void drop_commands_from(std::int64_t index) {
    arrivals_.resize(lesser<std::int64_t>(std::ssize(arrivals_), index - next_));
  }

 private:
  const Backlog<SentCommand>* commands_;
  std::int64_t next_ = 0;
  std::pmr::vector<Arrival> arrivals_;
  History history_;
};

}  // namespace earshot::propagation
