#pragma once

#include <atomic>
#include <condition_variable>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace earshot::mixer {

/// Runs numbered jobs on the caller's thread and on helpers, which start when first needed.
class WorkerPool {
 public:
  /// `threads` counts the caller's.
  explicit WorkerPool(int threads) : threads_(threads) {}
  ~WorkerPool();
  WorkerPool(const WorkerPool&) = delete;
  WorkerPool& operator=(const WorkerPool&) = delete;

  /// Calls `job` for 0 to `count - 1`, in any order, and returns when all are done.
  /// If any throws, one of the exceptions is thrown here.
  void run(int count, const std::function<void(int)>& job);

 private:
  void help();
  void take_jobs();

  int threads_;
  std::vector<std::thread> helpers_;
  std::mutex mutex_;
  std::condition_variable wake_;
  std::condition_variable done_;
  const std::function<void(int)>* job_ = nullptr;
  std::atomic<int> count_ = 0;
  std::atomic<int> next_ = 0;
  std::atomic<int> busy_ = 0;
  bool closing_ = false;
  std::exception_ptr failure_;
};

}  // namespace earshot::mixer
