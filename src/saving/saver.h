#pragma once

#include <filesystem>
#include <functional>

#include "al/outbox.h"
#include "platform/fork.h"
#include "spatial/output_format.h"

namespace earshot::saving {

/// What a Saver needs from the device that it saves.
struct SavedDevice {
  std::function<Frame()> clock;  ///< the renderer's next frame
  /// Stops the clock for good. It is called if the process exits with the device open.
  std::function<void()> stop_for_exit;
  bool real_time;
};

/// Saves what a running OpenAL program does, so that it can be rendered again. It reads the
/// device's command log on a thread of its own, and writes each context as a take: a scene, a file
/// of calls and a folder of sounds. Neither the program nor the mixer waits for it. If saving
/// fails, it prints a message and stops, and the program plays on.
///
/// In a forked child, an inherited saver does nothing, not even when it is destroyed.
class Saver {
 public:
  /// Construct it before the log gets its first command. The log and the device must outlive the
  /// saver.
  Saver(const std::filesystem::path& path, al::CommandLog& log, SavedDevice device);
  ~Saver();
  Saver(const Saver&) = delete;
  Saver& operator=(const Saver&) = delete;

  /// Writes all that has been rendered, and stops. This also happens when the process exits.
  void finish();

  class Thread;

 private:
  platform::ForkDetector fork_;
  Thread* thread_;  ///< owned, but only by the process that made it
};

/// Describes an output format for the command log, where the saver must find each change of format.
/// `sofa` is the HRTF's file, or empty for the default HRTF.
al::OutputChange describe_output(const spatial::OutputFormat& format, const std::string& sofa);

}  // namespace earshot::saving
