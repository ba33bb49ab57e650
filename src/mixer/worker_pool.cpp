#include "mixer/worker_pool.h"

#include <algorithm>
#include <utility>

#include "math/float_environment.h"

namespace earshot::mixer {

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
