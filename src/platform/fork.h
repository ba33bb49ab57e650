#pragma once

/// How Earshot notices that the user's program has forked. A forked child has a copy of all memory,
/// but only the thread that called `fork`. It would wait for ever to join any other thread, or to
/// take a lock that another thread held.
///
/// Windows has no `fork`, but an exiting program is in the same state: Windows ends all its threads
/// but one before it runs the destructors of its DLLs. So such an exit counts as a fork, in which
/// the `in_parent` handlers never run.
namespace earshot::platform {

/// Functions that run around every fork, on the thread that forks. Any may be null.
struct ForkHandlers {
  void (*before)() = nullptr;
  void (*in_parent)() = nullptr;
  void (*in_child)() = nullptr;
};

/// Adds handlers for the rest of the process's life. Its children keep them.
void on_fork(const ForkHandlers& handlers);

/// The number of forks between the process that loaded Earshot and this one. It has already risen
/// when an `in_child` handler runs.
int fork_depth();

/// Runs the `before` and `in_child` handlers, once, if an exit on Windows has ended the other
/// threads. Nothing announces that, so call this before work that could wait for a thread.
void notice_lost_threads();

/// A member for an object that owns threads. It tells whether the object was made by this process.
class ForkDetector {
 public:
  /// True in a forked child of the process that made this object.
  [[nodiscard]] bool is_inherited() const { return fork_depth() != depth_; }

 private:
  int depth_ = fork_depth();
};

}  // namespace earshot::platform
