#pragma once

#include <future>

#include "cli/live_console.h"
#include "cli/load_meter.h"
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
  output::RendererOptions renderer;
  double from = 0;
  double latency_ms = 50;
  bool loop = false;
  bool watch = false;
  bool quiet = false;
  bool json = false;
};

/// Plays a scene on a sound device until the scene ends, the user quits or a signal comes. The
/// calling thread renders ahead into the device's ring buffer. Reloading an edited scene and
/// seeking are slow, so another thread prepares a new Playhead (a render of the scene from some
/// position), and playback then crossfades to it.
class PlaySession {
 public:
  PlaySession(const PlayOptions& options, preflight::PreparedScene prepared);

  void run();

 private:
  /// What the other thread hands back after a seek or a reload.
  struct NextPlayhead {
    std::unique_ptr<output::Playhead> playhead;  ///< null after a broken edit
    std::vector<scene::Input> inputs;
    std::optional<Frame> target;  ///< the frame that the user's keys asked for, if any
    /// Whether it must first catch up with the time that playback has reached meanwhile.
    bool follows_clock;
  };

  void open_devices();
  void announce_conversion() const;
  void play();
  /// Acts on the keys that were pressed. Returns false for a request to quit.
  bool read_keys(Keyboard& keyboard);
  /// At the scene's end, starts it again for --loop or waits for --watch. Returns false if the
  /// session is over.
  bool handle_end();
  void draw(Meters& meters);
  void prepare(preflight::PreparedScene prepared, Frame frame);
  void reload();
  void watch();
  /// Switches to the next playhead if that is ready. Returns the previous one if it must be faded
  /// out, and otherwise null.
  std::unique_ptr<output::Playhead> change_playhead();
  /// Changes the output to the current scene's channel layout, fading from `old` unless that is
  /// null.
  void change_layout(output::Playhead* old);
  void feed_input();
  /// Fills `block_`. Returns false if the block is silence, for a pause or the end.
  bool render_block();
  void crossfade_from(output::Playhead& old);
  void report();
  [[nodiscard]] const preflight::PreparedScene& current() const { return playhead_->prepared(); }
  int underruns() { return earlier_underruns_ + output_->underruns(); }
  [[nodiscard]] bool has_ended() const { return playhead_->clock() >= current().frames; }
  /// Where an edited scene starts if playback has already reached the end.
  [[nodiscard]] Frame first_frame(const preflight::PreparedScene& edited) const;

  const PlayOptions& options_;
  std::unique_ptr<output::Playhead> playhead_;
  std::optional<Frame> seek_target_;  ///< set by the keys, until playback is there
  std::optional<live::Output> output_;
  std::optional<Recorder> recorder_;
  files::Watcher watcher_;
  Stopwatch stopwatch_;
  double next_watch_ = 0;
  Frame input_ahead_ = 0;  ///< frames of input given to the playhead and not yet played
  bool waiting_ = false;   ///< at the end, for an edit
  bool paused_ = false;
  int earlier_underruns_ = 0;  ///< of outputs that were closed for another layout
  float level_ = 1;            ///< fades to 0 for a pause
  std::vector<float> block_;
  LoadMeter load_;
  std::future<NextPlayhead> next_;
  bool has_warned_of_repairs_ = false;
};

}  // namespace earshot::cli
