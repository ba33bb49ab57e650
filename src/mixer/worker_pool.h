#pragma once

#include <functional>
#include <memory>

namespace earshot::mixer {

/// A thread pool that runs numbered jobs on the calling thread and on helper threads, which start
/// when first needed. The helpers use the standard float environment and the caller's instruction
/// set. In the child of a fork, new helpers take the place of the parent's.
class WorkerPool {
 public:
  /// `threads` includes the calling thread.
  explicit WorkerPool(int threads);
  ~WorkerPool();
  WorkerPool(const WorkerPool&) = delete;
  WorkerPool& operator=(const WorkerPool&) = delete;

  /// Calls `job` for 0 to `count - 1`, in any order, and returns when all are done.
  /// If any throws, one of the exceptions is thrown here.
  void run(int count, const std::function<void(int)>& job);

 private:
  class Helpers;

  void abandon_inherited_helpers();

  int threads_;
  std::unique_ptr<Helpers> helpers_;  ///< null until the first job
};

}  // namespace earshot::mixer
