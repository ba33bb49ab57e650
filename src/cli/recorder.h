#pragma once

#include <memory>

#include "audiofile/recording.h"
#include "live/capture.h"

namespace earshot::cli {

struct InputOptions {
  std::string device;
  std::string file;  ///< empty for input that is not kept
  std::optional<audiofile::Encoding> encoding;
  bool force = false;
  bool verbose = false;
};

/// A running capture device, and the file that it goes to.
class Recorder {
 public:
  Recorder(const InputOptions& options, int rate, int channels);

  /// Writes, and returns, what has come since the last call, up to `most` frames. If the device has
  /// gone, it writes what there was and throws OutputError.
  std::vector<float> take(Frame most = kNever);

  [[nodiscard]] Frame frames() const { return frames_; }
  [[nodiscard]] int channels() const { return channels_; }
  int overruns() { return capture_->overruns(); }

  /// The closing line, and a warning if there were overruns.
  void report(bool quiet);

 private:
  std::vector<float> drain(Frame most);

  std::string name_;
  int rate_;
  int channels_;
  std::unique_ptr<live::Capture> capture_;
  std::optional<audiofile::Recording> file_;
  std::string route_;
  Frame frames_ = 0;
  float peak_ = 0;
};

}  // namespace earshot::cli
