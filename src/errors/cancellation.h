#pragma once

#include <atomic>

#include "errors/errors.h"

namespace earshot {

/// A request that a long job stop. The job checks it between steps, and throws Cancelled.
class Cancellation {
 public:
  /// Safe to call from any thread, and from a signal handler.
  void request() { is_requested_ = true; }

  [[nodiscard]] bool is_requested() const { return is_requested_; }

  void throw_if_requested() const {
    if (is_requested_) throw Cancelled("cancelled");
  }

 private:
  std::atomic<bool> is_requested_ = false;
};

/// For a job that nothing can cancel.
inline constinit const Cancellation kNeverCancelled;

}  // namespace earshot
