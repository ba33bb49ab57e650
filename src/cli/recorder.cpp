#include "cli/recorder.h"

#include <fmt/format.h>

#include <utility>

#include "cli/live_console.h"
#include "dsp/quantize.h"
#include "errors/errors.h"
#include "files/reading.h"
#include "text/escape.h"
#include "text/levels.h"

namespace earshot::cli {

Recorder::Recorder(const InputOptions& options, int rate, int channels)
    : name_(files::shown(options.file)), rate_(rate), channels_(channels) {
  constexpr Frame kSecondsHeld = 10;
  const bool saves = !options.file.empty();
  if (saves && !text::equal_ignoring_case(std::filesystem::path(options.file).extension().string(),
                                          ".wav")) {
    throw InputError(name_ +
                     ": a recording must be a .wav file, which stays readable after a crash");
  }
  if (saves && !options.force && files::is_there(options.file))
    throw files::exists_already(options.file);
  {
    // Unless `verbose`, hide what the sound libraries print.
    const Hush hush(options.verbose);
    capture_ = std::make_unique<live::Capture>(options.device, rate, channels, kSecondsHeld * rate);
  }
  if (const std::string conversion = capture_->conversion(); !conversion.empty()) {
    print_message(fmt::format("converting the input from {}\n", conversion));
  }
  // Only mono and stereo are labelled with speakers. A mask of 0 names none.
  const sound::ChannelSet set{channels, channels <= 2 ? sound::ChannelSet{channels}.roles() : 0};
  if (saves)
    file_.emplace(options.file, audiofile::format_for(options.file, options.encoding, rate, set),
                  options.force);
  route_ = capture_->route();
  capture_->start();
}

std::vector<float> Recorder::take(Frame most) {
  try {
    capture_->update();
  } catch (const OutputError&) {
    drain(most);
    throw;
  }
  if (const std::string route = capture_->route(); std::exchange(route_, route) != route) {
    print_message(fmt::format("warning: at {:.1f} s the input was moved to {}\n",
                              static_cast<double>(frames_) / rate_, text::backticked(route)));
  }
  return drain(most);
}

/// Reads up to `most` of the frames that have arrived, and adds them to the file.
std::vector<float> Recorder::drain(Frame most) {
  std::vector<float> samples(std::min(most, capture_->available()) * channels_);
  capture_->read(samples);
  if (file_ && !samples.empty()) file_->write(samples);
  frames_ += std::ssize(samples) / channels_;
  peak_ = std::max(peak_, dsp::peak_of(samples));
  return samples;
}

void Recorder::report(bool quiet) {
  if (overruns() > 0)
    print_message(
        fmt::format("warning: {}, so the input has gaps\n", text::count_of(overruns(), "overrun")));
  if (!file_ || quiet) return;
  print_message(fmt::format("{}: {:.3f} s, {}, {} Hz, peak {}, {}\n", name_,
                            static_cast<double>(frames_) / rate_,
                            text::count_of(channels_, "channel"), rate_, text::dbfs(peak_),
                            text::count_of(overruns(), "overrun")));
}

}  // namespace earshot::cli
