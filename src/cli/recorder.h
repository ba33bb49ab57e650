#pragma once

#include <memory>

#include "audiofile/recording.h"
#include "live/capture.h"

namespace earshot::cli {

/// The options of `record` and `play` that concern the audio input.
struct InputOptions {
  std::string device;
  std::string file;  ///< empty if the input is not to be saved
  std::optional<audiofile::Encoding> encoding;
  bool force = false;
  bool verbose = false;
};

/// Runs an audio input and, if a file is named, saves what it captures. The caller must fetch the
/// samples every few seconds, or they overrun the input's buffer.
class Recorder {
 public:
  Recorder(const InputOptions& options, int rate, int channels);

  /// Returns the interleaved samples that have arrived since the last call, up to `most` frames,
  /// and adds them to the file. If the device is lost, it saves what had arrived and throws
  /// OutputError.
  std::vector<float> take(Frame most = kNever);

  [[nodiscard]] Frame frames() const { return frames_; }
  [[nodiscard]] int channels() const { return channels_; }
  int overruns() { return capture_->overruns(); }

  /// Prints a summary of the recording, and a warning if there were overruns.
  void report(bool quiet);

 private:
  std::vector<float> drain(Frame most);

  std::string name_;
  int rate_;
  int channels_;
  std::unique_ptr<live::Capture> capture_;
  std::optional<audiofile::Recording> file_;
  std::string route_;  ///< the device that the sound server last connected the input to
  Frame frames_ = 0;
  float peak_ = 0;
};

}  // namespace earshot::cli
