#pragma once

#include <filesystem>
#include <functional>

#include "al/outbox.h"
#include "platform/fork.h"
#include "spatial/output_format.h"

namespace earshot::saving {

/// What a saver needs of the device whose log it follows.
struct SavedDevice {
  std::function<Frame()> clock;  ///< the renderer's next frame
  /// Stops the clock for good. It is called if the process exits with the device open.
  std::function<void()> stop_for_exit;
  bool real_time;
};

/// Follows a device's log on a thread of its own, and writes each context as a take. Neither the
/// program nor the mixer waits for it. If it fails, it says so and stops, and they go on.
///
/// In a forked child, an inherited saver does nothing, not even when it is destroyed.
class Saver {
 public:
  /// Before any command. The log and the device must outlive this.
  Saver(const std::filesystem::path& path, al::CommandLog& log, SavedDevice device);
  ~Saver();
  Saver(const Saver&) = delete;
  Saver& operator=(const Saver&) = delete;

  /// Writes all that has been rendered, and stops. The process's exit does that too.
  void finish();

  class Thread;

 private:
  platform::ForkDetector fork_;
  Thread* thread_;  ///< owned, but only by the process that made it
};

/// What a saver must be told of each format. `sofa` is empty for the default HRTF.
al::OutputChange describe_output(const spatial::OutputFormat& format, const std::string& sofa);

}  // namespace earshot::saving
