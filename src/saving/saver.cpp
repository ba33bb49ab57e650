#include "saving/saver.h"

#include <fmt/format.h>

#include <condition_variable>
#include <mutex>
#include <set>

#include "errors/errors.h"
#include "platform/exit_hook.h"
#include "platform/fork.h"
#include "platform/paths.h"
#include "platform/threads.h"
#include "saving/device_takes.h"
#include "saving/message.h"
#include "scene/scene.h"
#include "text/json_writer.h"

namespace earshot::saving {

/// The saving thread and all that it uses. A forked child must never destroy this: the thread does
/// not exist in the child, so joining it, or destroying the condition variable that it waits on,
/// would block for ever.
class Saver::Thread {
 public:
  Thread(const std::filesystem::path& path, al::CommandLog& log, SavedDevice device)
      : log_(&log), device_(std::move(device)) {
    auto takes = std::make_unique<DeviceTakes>(path, device_.real_time);
    log.add_follower();
    thread_ = platform::thread_without_signals(&Thread::run, this, std::move(takes));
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
    } catch (const std::exception&) {
      say(fmt::format("{}; saving has stopped, and what was saved still renders",
                      current_failure().message));
    }
    takes.reset();
    log_->remove_follower();
  }

  void follow_log(DeviceTakes& takes) {
    using namespace std::chrono_literals;
    constexpr int kRoundsPerFlush = 10;
    for (int round = 1;; ++round) {
      std::unique_lock lock(mutex_);
      const bool is_last = wake_.wait_for(lock, 20ms, [this] { return finishing_; });
      lock.unlock();
      // The clock is read before the log, so that every command before that frame gets written.
      const Frame clock = device_.clock();
      log_->follow([&](const al::Command& command) { takes.write(command); });
      if (is_last) return takes.finish(clock);
      if (round % kRoundsPerFlush == 0) takes.flush(clock);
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

/// This object is never destroyed, as a program may close its device while it exits.
Running* running = nullptr;

/// Programs often exit with their device open.
void finish_savers_at_exit() {
  const std::lock_guard lock(running->mutex);
  for (Saver::Thread* thread : running->threads) thread->finish(/*is_exit=*/true);
}

/// Runs as the library loads.
[[gnu::constructor]] void start_with_no_savers() {
  running = new Running;
  // A forked child starts with no savers, and with a lock that no vanished thread holds.
  platform::on_fork({.in_child = [] { running = new Running; }});
}

}  // namespace

al::OutputChange describe_output(const spatial::OutputFormat& format, const std::string& sofa) {
  text::JsonWriter json(text::JsonWriter::Style::spaced);
  json.begin_object().member("rate", format.rate).member("layout", scene::name_of(format.layout));
  if (format.hrtf && !sofa.empty())
    json.member("hrtf", platform::path_text(std::filesystem::absolute(sofa)));
  if (const auto method = format.binaural(); method && method != spatial::Binaural::fitted)
    json.member("binaural", text::name_in(scene::kBinauralMethods, *method));
  if (format.interpolation != sound::Interpolation::sinc)
    json.member("resampler", text::name_in(scene::kResamplers, format.interpolation));
  return {format.rate, json.member("limiter", format.limiter).end().text()};
}

Saver::Saver(const std::filesystem::path& path, al::CommandLog& log, SavedDevice device)
    : thread_(new Thread(path, log, std::move(device))) {
  platform::set_exit_hook(finish_savers_at_exit);
  const std::lock_guard lock(running->mutex);
  running->threads.insert(thread_);
}

Saver::~Saver() {
  if (fork_.is_inherited()) return;
  finish();
  const std::lock_guard lock(running->mutex);
  running->threads.erase(thread_);
  delete thread_;
}

void Saver::finish() {
  if (!fork_.is_inherited()) thread_->finish(/*is_exit=*/false);
}

}  // namespace earshot::saving
