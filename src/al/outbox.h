#pragma once

#include <memory>
#include <utility>
#include <vector>

#include "al/callback_stream.h"
#include "al/command_log.h"

namespace earshot::al {

/// The writing end of the command log, through which the OpenAL state machine tells the renderer
/// what a program's calls have changed. It stamps each command with its frame and posts it, and
/// keeps objects alive until the renderer has finished with them.
class Outbox {
 public:
  /// `concurrent` says that another thread renders, so the renderer's reports of how far each
  /// source has played may be a block behind.
  explicit Outbox(bool concurrent) : concurrent_(concurrent) {}

  [[nodiscard]] bool is_concurrent() const { return concurrent_; }
  CommandLog& log() { return log_; }

  /// Marks the time during which a renderer that is not concurrent renders a block. The program can
  /// still make calls meanwhile, from a callback or another thread, and those calls must not ask
  /// the renderer for reports.
  void set_rendering(bool rendering) { rendering_ = rendering; }
  [[nodiscard]] bool is_rendering() const { return rendering_; }

  /// Makes the following commands act at a later `frame`, or at once again for kAtOnce. Frames must
  /// never go backwards. The state machine cannot know which sources will have ended by a later
  /// frame, so a call that depends on that, such as one on a buffer queue, must not be scheduled.
  void schedule(Frame frame) { frame_ = frame; }
  [[nodiscard]] bool is_scheduling() const { return frame_ != kAtOnce; }

  template <class Action>
  void post(ContextName context, SourceName source, Action action) {
    post_in_place<Action>(context, source) = std::move(action);
  }

  /// Posts a command and returns its action, of which the caller must set every member.
  template <class Action>
  Action& post_in_place(ContextName context, SourceName source) {
    // A command's action is a variant of two variants. `Scope` is the one that can hold `Action`.
    using Scope = std::conditional_t<std::is_constructible_v<SourceAction, Action>, SourceAction,
                                     ContextAction>;
    Command& command = log_.append();
    command.frame = frame_;
    command.context = context;
    command.source = source;
    if (!std::is_same_v<Action, SetSource> && !std::is_same_v<Action, SetListener>)
      has_urgent_ = true;
    // A reused entry of the log usually holds the same type of action, which is far cheaper to
    // assign than to construct.
    if (auto* same = std::get_if<Action>(std::get_if<Scope>(&command.action))) return *same;
    return std::get<Action>(command.action.emplace<Scope>(Action{}));
  }

  /// Whether the program's calls are being saved. Only then is `note` needed. It posts a Note, a
  /// command that serves only the saving.
  [[nodiscard]] bool takes_notes() const { return log_.has_follower(); }
  void note(ContextName context, SourceName source,
            std::variant<QueueChange, OutputChange> change) {
    post(context, source, Note{std::make_shared<decltype(change)>(std::move(change))});
  }

  /// Whether a renderer that is not concurrent should take the posted commands now, before the next
  /// render. Most commands hold on to memory until they are taken. Those that only set an attribute
  /// can wait, and cost less when they are taken together.
  [[nodiscard]] bool is_urgent() const { return has_urgent_ || log_.backlog() >= kMostWaiting; }
  void clear_urgency() { has_urgent_ = false; }

  /// Keeps an object alive for as long as a concurrent renderer uses it, so that the renderer's
  /// thread is never the one to free it.
  void retire(std::shared_ptr<const void> object) {
    if (!concurrent_ || object.use_count() <= 1) return;
    retired_.push_back(std::move(object));
    ++newly_retired_;
  }

  /// Closes a callback stream. The program's callback may still be running. The OpenAL call must
  /// wait for that callback, but only after giving up all locks. So the stream is kept until
  /// `take_closed`.
  void close(std::shared_ptr<CallbackStream> stream) {
    stream->close();
    closed_.push_back(std::move(stream));
  }
  [[nodiscard]] bool has_closed() const { return !closed_.empty(); }
  std::vector<std::shared_ptr<CallbackStream>> take_closed() { return std::exchange(closed_, {}); }

  /// Ends an OpenAL call. The renderer sees all the call's commands together, so they act at one
  /// frame.
  void commit() {
    log_.commit();
    if (!retired_.empty()) free_some_retired();
  }

 private:
  static constexpr std::uint64_t kMostWaiting = 64;

  /// Frees some of the retired objects to which nothing else refers any more.
  void free_some_retired();

  bool concurrent_;
  bool rendering_ = false;
  bool has_urgent_ = false;
  Frame frame_ = kAtOnce;
  CommandLog log_;
  std::vector<std::shared_ptr<const void>> retired_;
  std::vector<std::shared_ptr<CallbackStream>> closed_;
  std::size_t newly_retired_ = 0;  ///< since the last `free_some_retired`
  std::size_t next_retired_ = 0;   ///< the index in `retired_` that was last looked at
};

}  // namespace earshot::al
