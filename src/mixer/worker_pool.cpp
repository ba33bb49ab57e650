#include "mixer/worker_pool.h"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <exception>
#include <limits>
#include <mutex>
#include <system_error>
#include <thread>
#include <utility>
#include <vector>

#include "math/float_environment.h"
#include "platform/fork.h"
#include "simd/target.h"

namespace earshot::mixer {
namespace {

/// Spins for up to 150 microseconds until `holds()`, because waking a sleeping thread takes as long
/// as mixing many voices.
template <class Condition>
void linger_until(const Condition& holds) {
  const auto end = std::chrono::steady_clock::now() + std::chrono::microseconds(150);
  while (!holds() && std::chrono::steady_clock::now() < end) std::this_thread::yield();
}

}  // namespace

/// The helper threads of one process, and all that they wait on.
class WorkerPool::Helpers {
 public:
  Helpers() = default;
  ~Helpers();
  Helpers(const Helpers&) = delete;
  Helpers& operator=(const Helpers&) = delete;

  [[nodiscard]] bool are_inherited() const { return fork_.is_inherited(); }

  /// As WorkerPool::run, after starting threads until there are `helpers` of them.
  void run(int helpers, int count, const std::function<void(int)>& job);

 private:
  void start_threads(int count);
  void help();
  void take_jobs();

  platform::ForkDetector fork_;
  std::vector<std::thread> threads_;
  int most_threads_ = std::numeric_limits<int>::max();  ///< lowered if the system refuses one
  std::mutex mutex_;
  std::condition_variable wake_;
  std::condition_variable done_;
  const std::function<void(int)>* job_ = nullptr;
  simd::Target target_{};  ///< the instruction set of the thread that called `run`
  std::atomic<int> count_ = 0;
  std::atomic<int> next_ = 0;  ///< the next job to be taken, of `count_`
  std::atomic<int> busy_ = 0;  ///< how many helpers are taking jobs
  bool closing_ = false;
  std::exception_ptr failure_;
};

WorkerPool::WorkerPool(int threads) : threads_(threads) {}

WorkerPool::~WorkerPool() { abandon_inherited_helpers(); }

void WorkerPool::run(int count, const std::function<void(int)>& job) {
  abandon_inherited_helpers();
  if (!helpers_) helpers_ = std::make_unique<Helpers>();
  helpers_->run(std::min(threads_, count) - 1, count, job);
}

/// Leaks the helpers of a parent process. A fork copies no helper thread, so joining one, or using
/// the locks that it waited on, would never return.
void WorkerPool::abandon_inherited_helpers() {
  if (helpers_ && helpers_->are_inherited()) [[maybe_unused]]
    auto* leaked = helpers_.release();
}

WorkerPool::Helpers::~Helpers() {
  {
    const std::lock_guard lock(mutex_);
    closing_ = true;
  }
  wake_.notify_all();
  for (std::thread& helper : threads_) helper.join();
}

void WorkerPool::Helpers::start_threads(int count) {
  try {
    while (std::ssize(threads_) < std::min(count, most_threads_))
      threads_.emplace_back([this] { help(); });
  } catch (const std::system_error&) {
    // The system allows no more threads. Fewer threads do the same jobs with the same results.
    most_threads_ = static_cast<int>(threads_.size());
  }
}

void WorkerPool::Helpers::run(int helpers, int count, const std::function<void(int)>& job) {
  std::unique_lock lock(mutex_);
  start_threads(helpers);
  job_ = &job;
  target_ = simd::current_target();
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

void WorkerPool::Helpers::help() {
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

void WorkerPool::Helpers::take_jobs() {
  for (int index = next_++; index < count_; index = next_++) {
    try {
      const simd::ScopedTarget target(target_);
      (*job_)(index);
    } catch (...) {
      const std::lock_guard lock(mutex_);
      failure_ = std::current_exception();
    }
  }
}

}  // namespace earshot::mixer
