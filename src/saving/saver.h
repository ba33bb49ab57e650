#pragma once

#include <condition_variable>
#include <functional>
#include <map>
#include <mutex>
#include <thread>

#include "al/outbox.h"
#include "saving/take_writer.h"
#include "spatial/output_format.h"

namespace earshot::saving {

/// Follows a device's log on a thread of its own, and writes each context as a take. Neither the
/// program nor the mixer waits for it. If it fails, it says so and stops, and they go on.
class Saver {
 public:
  /// Before any command. `clock` gives the renderer's next frame; it and `log` must outlive this.
  Saver(const std::filesystem::path& path, al::CommandLog& log, std::function<Frame()> clock);
  ~Saver();
  Saver(const Saver&) = delete;
  Saver& operator=(const Saver&) = delete;

  /// Writes all that has been rendered, and stops. The process's exit does that too.
  void finish();

 private:
  void run();
  void catch_up(bool flushes);
  void take(const al::Command& command);

  std::filesystem::path path_;
  al::CommandLog* log_;
  std::function<Frame()> clock_;
  al::OutputChange output_{};
  Frame output_frame_ = 0;  ///< since which the device has had that format
  bool has_ended_take_ = false;
  std::map<al::ContextName, TakeWriter> takes_;
  int process_;
  std::mutex mutex_;
  std::condition_variable wake_;
  bool finishing_ = false;
  std::once_flag finished_;
  std::thread thread_;
};

/// What a saver must be told of each format. `sofa` is empty for the default HRTF.
al::OutputChange describe_output(const spatial::OutputFormat& format, const std::string& sofa);

}  // namespace earshot::saving
