#include "saving/saver.h"

#include <fmt/core.h>
#include <pthread.h>
#include <unistd.h>

#include <condition_variable>
#include <mutex>
#include <set>

#include "live/quiet_thread.h"
#include "saving/device_takes.h"
#include "saving/message.h"
#include "scene/scene.h"

namespace earshot::saving {

/// All of a saver that a forked child must leave alone. The child has no such thread, so it would
/// wait for ever to join it, or to destroy what it waits on.
class Saver::Thread {
 public:
  Thread(const std::filesystem::path& path, al::CommandLog& log, SavedDevice device)
      : log_(&log), device_(std::move(device)) {
    auto takes = std::make_unique<DeviceTakes>(path, device_.real_time);
    log.add_follower();
    thread_ = live::quiet_thread(&Thread::run, this, std::move(takes));
  }

  void finish(bool is_exit) {
    std::call_once(finished_, [&] {
      if (is_exit) device_.stop_for_exit();
      {
        const std::lock_guard lock(mutex_);
        finishing_ = true;
      }
      wake_.notify_one();
      thread_.join();
    });
  }

 private:
  void run(std::unique_ptr<DeviceTakes> takes) {
    try {
      follow_log(*takes);
    } catch (const std::exception& error) {
      say(fmt::format("{}; saving has stopped, and what was saved still renders", error.what()));
    }
    takes.reset();
    log_->remove_follower();
  }

  void follow_log(DeviceTakes& takes) {
    using namespace std::chrono_literals;
    constexpr int kRoundsAFlush = 10;
    for (int round = 1;; ++round) {
      std::unique_lock lock(mutex_);
      const bool is_last = wake_.wait_for(lock, 20ms, [this] { return finishing_; });
      lock.unlock();
      const Frame clock = device_.clock();  // first, so that all commands before it are seen
      log_->follow([&](const al::Command& command) { takes.write(command); });
      if (is_last) return takes.finish(clock);
      if (round % kRoundsAFlush == 0) takes.flush(clock);
    }
  }

  al::CommandLog* log_;
  SavedDevice device_;
  std::mutex mutex_;
  std::condition_variable wake_;
  bool finishing_ = false;
  std::once_flag finished_;
  std::thread thread_;
};

namespace {

/// The savers that this process has started.
struct Running {
  std::mutex mutex;
  std::set<Saver::Thread*> threads;
};

/// It is never destroyed, as a program may close its device while it exits.
Running* running = nullptr;

/// A forked child starts with no savers, and with a lock that no vanished thread holds.
[[gnu::constructor]] void start_with_no_savers() {
  running = new Running;
  pthread_atfork(nullptr, nullptr, [] { running = new Running; });
}

/// Programs often exit with their device open. Unlike an `atexit` handler, this runs after all of
/// the program's own handlers, which may still play sounds.
[[gnu::destructor]] void finish_savers_at_exit() {
  const std::lock_guard lock(running->mutex);
  for (Saver::Thread* thread : running->threads) thread->finish(true);
}

}  // namespace

al::OutputChange describe_output(const spatial::OutputFormat& format, const std::string& sofa) {
  const std::string hrtf =
      format.hrtf && !sofa.empty()
          ? R"(, "hrtf": )" + text::json_string(std::filesystem::absolute(sofa).string())
          : "";
  return {format.rate,
          fmt::format(R"({{"rate": {}, "layout": "{}"{}, "limiter": {}}})", format.rate,
                      scene::name_of(format.layout), hrtf, format.limiter)};
}

Saver::Saver(const std::filesystem::path& path, al::CommandLog& log, SavedDevice device)
    : process_(getpid()), thread_(new Thread(path, log, std::move(device))) {
  const std::lock_guard lock(running->mutex);
  running->threads.insert(thread_);
}

Saver::~Saver() {
  if (is_inherited()) return;
  finish();
  const std::lock_guard lock(running->mutex);
  running->threads.erase(thread_);
  delete thread_;
}

void Saver::finish() {
  if (!is_inherited()) thread_->finish(false);
}

bool Saver::is_inherited() const { return getpid() != process_; }

}  // namespace earshot::saving
