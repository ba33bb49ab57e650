#include "saving/saver.h"

#include <fmt/core.h>
#include <unistd.h>

#include <cstdlib>
#include <set>

#include "live/quiet_thread.h"
#include "saving/message.h"
#include "scene/scene.h"

namespace earshot::saving {
namespace {

/// Programs often exit with their device open. This is never destroyed.
struct Running {
  std::mutex mutex;
  std::set<Saver*> savers;
};

Running& running() {
  static Running* const all = [] {
    std::atexit([] {
      const std::lock_guard lock(running().mutex);
      for (Saver* saver : running().savers) saver->finish();
    });
    return new Running;
  }();
  return *all;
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

Saver::Saver(const std::filesystem::path& path, al::CommandLog& log, std::function<Frame()> clock)
    : path_(std::filesystem::absolute(path)),
      log_(&log),
      clock_(std::move(clock)),
      process_(getpid()) {
  log.add_follower();
  thread_ = live::quiet_thread(&Saver::run, this);
  const std::lock_guard lock(running().mutex);
  running().savers.insert(this);
}

Saver::~Saver() {
  finish();
  const std::lock_guard lock(running().mutex);
  running().savers.erase(this);
}

void Saver::finish() {
  std::call_once(finished_, [this] {
    if (getpid() != process_) return thread_.detach();  // a fork has no such thread
    {
      const std::lock_guard lock(mutex_);
      finishing_ = true;
    }
    wake_.notify_one();
    thread_.join();
  });
}

void Saver::run() {
  using namespace std::chrono_literals;
  constexpr int kRoundsAFlush = 10;
  try {
    for (int round = 1, is_last = 0; is_last == 0; ++round) {
      std::unique_lock lock(mutex_);
      is_last = wake_.wait_for(lock, 20ms, [this] { return finishing_; }) ? 1 : 0;
      lock.unlock();
      catch_up(is_last != 0 || round % kRoundsAFlush == 0);
    }
  } catch (const std::exception& error) {
    say(fmt::format("{}; saving has stopped, and what was saved still renders", error.what()));
  }
  takes_.clear();
  log_->remove_follower();
}

void Saver::catch_up(bool flushes) {
  const Frame clock = clock_();  // first, so that all commands before it are seen
  log_->follow([this](const al::Command& command) { take(command); });
  for (auto take = takes_.begin(); flushes && take != takes_.end(); ++take)
    take->second.flush(clock);
}

void Saver::take(const al::Command& command) {
  const auto* action = std::get_if<al::ContextAction>(&command.action);
  const auto* note = std::get_if<al::Note>(action);
  if (const auto* output =
          note != nullptr ? std::get_if<al::OutputChange>(note->change.get()) : nullptr) {
    output_ = *output;
    output_frame_ = command.frame;
    for (auto& take : takes_) take.second.change_output(command.frame, output_);
    return;
  }
  if (std::get_if<al::CreateContext>(action) != nullptr) {
    // The first take keeps the device's time, also after a context that was made only to look.
    const bool is_first = takes_.empty() && !has_ended_take_;
    takes_.try_emplace(command.context, path_, output_, is_first ? output_frame_ : command.frame);
  }
  TakeWriter& take = takes_.at(command.context);
  take.write(command);
  if (std::get_if<al::DestroyContext>(action) == nullptr) return;
  take.flush(command.frame);
  has_ended_take_ = has_ended_take_ || take.has_files();
  takes_.erase(command.context);
}

}  // namespace earshot::saving
