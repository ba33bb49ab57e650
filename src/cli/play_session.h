#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "cli/live_console.h"
#include "cli/load_meter.h"
#include "cli/play_options.h"
#include "cli/playback.h"
#include "cli/recorder.h"
#include "cli/source_list.h"
#include "live/output.h"

namespace earshot::cli {

/// Plays a scene on a sound device until the scene ends, the user quits or a signal comes. The
/// calling thread reads the keys, renders ahead into the device's ring buffer, and draws the
/// status. The class Playback decides what is rendered. It supplies auditions. An audition is one
/// run through the scene; each seek, edit or pass of a looped region starts a new one.
class PlaySession {
 public:
  PlaySession(const PlayOptions& options, preflight::PreparedScene prepared,
              inputs::SoundLibrary& library);

  void run();

 private:
  void open_devices();
  void announce_conversion() const;
  void play();
  /// Acts on the keys that were pressed. Returns false for a request to quit.
  bool read_keys(Keyboard& keyboard);
  void act_on_list_key(Keyboard::Key key);
  /// With --watch, notes that the scene has ended and an edit is awaited. Returns false if the
  /// session is over.
  bool handle_end();
  void note_sounding_sources();
  void draw(Meters& meters, bool shows_keys);
  /// Switches to the next audition if that is ready. Returns the previous one if it must be faded
  /// out, and otherwise null.
  std::unique_ptr<output::Audition> change_audition();
  /// Changes the output to the current scene's channel layout, fading from `old` unless that is
  /// null.
  void change_layout(output::Audition* old);
  void feed_input();
  /// Fills `block_`. Returns false if the block is silence, for a pause or the end.
  bool render_block();
  /// Prints the underruns and the load, and a summary of any recording.
  void report();
  [[nodiscard]] const preflight::PreparedScene& current() const { return playback_.prepared(); }
  int underruns() { return earlier_underruns_ + output_->underruns(); }

  const PlayOptions& options_;
  /// The list of sources that is drawn with the status. Empty with --quiet or without a terminal.
  std::optional<SourceList> list_;
  Playback playback_;
  std::optional<live::Output> output_;
  std::optional<Recorder> recorder_;
  Stopwatch stopwatch_;
  double next_note_ = 0;   ///< when to look at the sources again, in seconds of `stopwatch_`
  Frame input_ahead_ = 0;  ///< frames of input given to the audition and not yet played
  bool waiting_ = false;   ///< whether the scene has ended, and an edit is awaited
  bool paused_ = false;
  int earlier_underruns_ = 0;  ///< of outputs that were closed for another layout
  float level_ = 1;            ///< a gain; fades to 0 in a pause, or if a loop's next pass is late
  std::vector<float> block_;
  LoadMeter load_;
  bool has_warned_of_repairs_ = false;
};

}  // namespace earshot::cli
