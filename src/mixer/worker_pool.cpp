#include "mixer/worker_pool.h"

#include <algorithm>
#include <chrono>
#include <utility>

#include "math/float_environment.h"

namespace earshot::mixer {
namespace {

/// Waits for a moment without sleeping, as waking a thread takes as long as mixing many voices.
template <class Condition>
void linger_until(const Condition& holds) {
  const auto end = std::chrono::steady_clock::now() + std::chrono::microseconds(150);
  while (!holds() && std::chrono::steady_clock::now() < end) std::this_thread::yield();
}

}  // namespace

WorkerPool::~WorkerPool() {
  {
    const std::lock_guard lock(mutex_);
    closing_ = true;
  }
  wake_.notify_all();
  for (std::thread& helper : helpers_) helper.join();
}

void WorkerPool::run(int count, const std::function<void(int)>& job) {
  std::unique_lock lock(mutex_);
  while (static_cast<int>(helpers_.size()) < std::min(threads_, count) - 1) {
    helpers_.emplace_back([this] { help(); });
  }
  job_ = &job;
  count_ = count;
  next_ = 0;
  lock.unlock();
  wake_.notify_all();
  take_jobs();
  linger_until([this] { return busy_ == 0; });
  lock.lock();
  done_.wait(lock, [this] { return busy_ == 0; });
  if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
}

void WorkerPool::help() {
  const StandardFloatEnvironment float_environment;
  std::unique_lock lock(mutex_);
  while (true) {
    wake_.wait(lock, [this] { return closing_ || next_ < count_; });
    if (closing_) return;
    ++busy_;
    lock.unlock();
    take_jobs();
    lock.lock();
    if (--busy_ == 0) done_.notify_one();
    lock.unlock();
    linger_until([this] { return next_ < count_; });
    lock.lock();
  }
}

void WorkerPool::take_jobs() {
  for (int index = next_++; index < count_; index = next_++) {
    try {
      (*job_)(index);
    } catch (...) {
      const std::lock_guard lock(mutex_);
      failure_ = std::current_exception();
    }
  }
}

}  // namespace earshot::mixer
