#pragma once

#include <future>

#include "cli/live_console.h"
#include "cli/recorder.h"
#include "files/watcher.h"
#include "live/output.h"
#include "player/playhead.h"

namespace earshot::cli {

struct PlayOptions {
  std::string scene;
  std::string device;
  InputOptions input;
  scene::Overrides overrides;
  player::PerformanceOptions performance;
  double from = 0;
  double latency_ms = 50;
  bool loop = false;
  bool watch = false;
  bool quiet = false;
  bool json = false;
};

/// Plays a scene on a device until its end, a key or a signal. This thread renders ahead into the
/// device's ring; loading and seeking happen on another, and the result is crossfaded in.
class PlaySession {
 public:
  PlaySession(const PlayOptions& options, player::Program program);

  void run();

 private:
  struct Prepared {
    std::unique_ptr<player::Playhead> take;  ///< null after a broken edit
    std::vector<scene::Input> inputs;
    bool follows_clock;
  };

  void open_devices();
  bool handle(Keyboard::Key key);
  void seek(Frame frame);
  void reload();
  void watch();
  void render_block();
  void crossfade_from(player::Playhead& old);
  void report();
  [[nodiscard]] const player::Program& program() const { return take_->program(); }

  const PlayOptions& options_;
  std::unique_ptr<player::Playhead> take_;
  std::future<Prepared> next_;
  std::optional<live::Output> output_;
  std::optional<Recorder> recorder_;
  files::Watcher watcher_;
  Stopwatch stopwatch_;
  double next_watch_ = 0;
  bool paused_ = false;
  float level_ = 1;  ///< fades to 0 for a pause
  std::vector<float> block_;
  std::array<std::int64_t, 1000> loads_{};  ///< blocks, by the percent of their time that they took
  double load_ = 0;                         ///< smoothed, for the status line
};

}  // namespace earshot::cli
