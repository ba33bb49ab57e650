#pragma once

#include <memory>
#include <utility>
#include <vector>

#include "al/callback_stream.h"
#include "al/command_log.h"

namespace earshot::al {

/// The state machine's end of the log.
class Outbox {
 public:
  /// `concurrent` tells that another thread renders, so that reports may be a block behind.
  explicit Outbox(bool concurrent) : concurrent_(concurrent) {}

  [[nodiscard]] bool is_concurrent() const { return concurrent_; }
  CommandLog& log() { return log_; }

  /// A renderer that is not concurrent may still run a block while calls go on. Those calls must
  /// not ask it for reports.
  void set_rendering(bool rendering) { rendering_ = rendering; }
  [[nodiscard]] bool is_rendering() const { return rendering_; }

  /// Makes the commands that follow act at a later frame, or again kAtOnce. Frames never go
  /// backwards. The state machine cannot know which sources will have ended by then, so a call
  /// that depends on that, such as one on a queue, must be given at once.
  void schedule(Frame frame) { frame_ = frame; }
  [[nodiscard]] bool is_scheduling() const { return frame_ != kAtOnce; }

  template <class Action>
  void post(ContextName context, SourceName source, Action action) {
    using Scope = std::conditional_t<std::is_constructible_v<SourceAction, Action>, SourceAction,
                                     ContextAction>;
    Command& command = log_.append();
    command.frame = frame_;
    command.context = context;
    command.source = source;
    // A place in the log mostly holds the same kind again, which is far cheaper to assign.
    if (auto* same = std::get_if<Action>(std::get_if<Scope>(&command.action))) {
      *same = std::move(action);
    } else {
      command.action.emplace<Scope>(std::move(action));
    }
    if (!std::is_same_v<Action, SetSource> && !std::is_same_v<Action, SetListener>)
      has_urgent_ = true;
  }

  /// Whether anyone reads notes.
  [[nodiscard]] bool takes_notes() const { return log_.has_follower(); }
  void note(ContextName context, SourceName source,
            std::variant<QueueChange, OutputChange> change) {
    post(context, source, Note{std::make_shared<decltype(change)>(std::move(change))});
  }

  /// Whether a renderer that has no thread of its own should take the commands now. Until it does,
  /// they hold on to memory; plain values can wait, and cost less together.
  bool take_urgency() {
    return std::exchange(has_urgent_, false) || log_.backlog() >= kMostWaiting;
  }

  /// Takes an object that the renderer may still use, so that its thread never has to free one.
  void retire(std::shared_ptr<const void> object) {
    if (!concurrent_ || object.use_count() <= 1) return;
    retired_.push_back(std::move(object));
    ++newly_retired_;
  }

  /// Closes a stream. Its function may still be running, and the call has to wait for that once it
  /// holds no lock, so the stream is kept for `take_closed`.
  void close(std::shared_ptr<CallbackStream> stream) {
    stream->close();
    closed_.push_back(std::move(stream));
  }
  std::vector<std::shared_ptr<CallbackStream>> take_closed() { return std::exchange(closed_, {}); }

  /// Ends a call: its commands will act at one frame.
  void commit() {
    log_.commit();
    if (!retired_.empty()) free_some_retired();
  }

 private:
  static constexpr std::uint64_t kMostWaiting = 64;

  void free_some_retired();

  bool concurrent_;
  bool rendering_ = false;
  bool has_urgent_ = false;
  Frame frame_ = kAtOnce;
  CommandLog log_;
  std::vector<std::shared_ptr<const void>> retired_;
  std::vector<std::shared_ptr<CallbackStream>> closed_;
  std::size_t newly_retired_ = 0;
  std::size_t next_retired_ = 0;
};

}  // namespace earshot::al
