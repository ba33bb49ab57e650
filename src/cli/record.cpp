// `earshot record`: records an input device to a WAV file, with level meters, until a set time or
// Ctrl-C.

#include <fmt/format.h>

#include <cmath>
#include <thread>

#include "cli/commands.h"
#include "cli/interruption.h"
#include "cli/live_console.h"
#include "cli/recorder.h"
#include "scene/limits.h"

namespace earshot::cli {
namespace {

struct RecordOptions {
  InputOptions input;
  std::optional<double> duration;
  int rate = 48000;
  int channels = 2;
  bool quiet = false;
};

Exit record(const RecordOptions& options) {
  defer_interruptions();
  Recorder recorder(options.input, options.rate, options.channels);
  const Frame frames = options.duration ? std::llround(*options.duration * options.rate) : kNever;
  Meters meters(!options.quiet);
  while (recorder.frames() < frames && !is_interrupted()) {
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
    meters.measure(recorder.take(frames - recorder.frames()), options.channels);
    if (!meters.is_due()) continue;
    meters.draw(
        fmt::format("recording {:.1f} s", static_cast<double>(recorder.frames()) / options.rate),
        text::count_of(recorder.overruns(), "overrun") + ", Ctrl-C ends");
  }
  recorder.report(options.quiet);
  return Exit::success;
}

}  // namespace

Command::Run declare_record(Arguments& arguments) {
  const auto options = std::make_shared<RecordOptions>();
  arguments.required("OUT", options->input.file, "A .wav file");
  arguments.text("--device", "NAME", options->input.device,
                 "An input's number, name or part of a name");
  arguments.number("--duration", "SECONDS", options->duration, 0, 1e9,
                   "How long (default: until Ctrl-C)");
  arguments.number("--rate", "HZ", options->rate, scene::kMinRate, scene::kMaxRate,
                   "Sample rate (default: 48000)");
  arguments.number("--channels", "N", options->channels, 1, sound::kMaxChannels,
                   "Channels (default: 2)");
  arguments.choice("--format", options->input.encoding, audiofile::kEncodings, "Samples");
  arguments.flag("--force", options->input.force, "Replace a file that exists");
  declare_sound_system(arguments, options->input.verbose);
  arguments.flag("-q,--quiet", options->quiet, "Print errors and warnings only");
  return [options] { return record(*options); };
}

}  // namespace earshot::cli
