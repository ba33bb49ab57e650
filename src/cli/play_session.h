#pragma once

#include <future>

#include "cli/live_console.h"
#include "cli/recorder.h"
#include "files/watcher.h"
#include "live/output.h"
#include "output/playhead.h"

namespace earshot::cli {

struct PlayOptions {
  std::string scene;
  std::string device;
  InputOptions input;
  scene::Overrides overrides;
  output::RendererOptions performance;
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
  PlaySession(const PlayOptions& options, preflight::PreparedScene program);

  void run();

 private:
  struct Prepared {
    std::unique_ptr<output::Playhead> take;  ///< null after a broken edit
    std::vector<scene::Input> inputs;
    std::optional<Frame> target;  ///< of the keys that it answers
    bool follows_clock;  ///< whether it takes over at the time that playback has then reached
  };

  void open_devices();
  void announce_conversion() const;
  void play();
  /// False for a request to quit.
  bool read_keys(Keyboard& keyboard);
  /// False if the session is over.
  bool pass_end();
  void draw(Meters& meters);
  void prepare(preflight::PreparedScene program, Frame frame);
  void reload();
  void watch();
  /// Returns the take to fade out, if there is one.
  std::unique_ptr<output::Playhead> change_take();
  /// Takes the output to the layout of the current take, fading from `old` unless that is null.
  void change_layout(output::Playhead* old);
  void feed_input();
  /// False if the block is silence, for a pause or the end.
  bool render_block();
  void crossfade_from(output::Playhead& old);
  void report();
  [[nodiscard]] const preflight::PreparedScene& program() const { return take_->program(); }
  int underruns() { return earlier_underruns_ + output_->underruns(); }
  [[nodiscard]] bool has_ended() const { return take_->clock() >= program().frames; }
  /// Where an edited scene begins when the last one is over.
  [[nodiscard]] Frame first_frame(const preflight::PreparedScene& edited) const;

  const PlayOptions& options_;
  std::unique_ptr<output::Playhead> take_;
  std::optional<Frame> target_;  ///< where the keys lead, until playback is there
  std::optional<live::Output> output_;
  std::optional<Recorder> recorder_;
  files::Watcher watcher_;
  Stopwatch stopwatch_;
  double next_watch_ = 0;
  Frame input_ahead_ = 0;  ///< frames that were fed to the take, less those that it has played
  bool waiting_ = false;   ///< at the end, for an edit
  bool paused_ = false;
  int earlier_underruns_ = 0;  ///< of outputs that were closed for another layout
  float level_ = 1;            ///< fades to 0 for a pause
  std::vector<float> block_;
  std::array<std::int64_t, 1000> loads_{};  ///< blocks, by the percent of their time that they took
  double load_ = 0;                         ///< smoothed, for the status line
  std::future<Prepared> next_;
  bool has_warned_of_repairs_ = false;
};

}  // namespace earshot::cli
