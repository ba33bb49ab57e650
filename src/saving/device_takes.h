#pragma once

#include <map>

#include "saving/take_writer.h"

namespace earshot::saving {

/// Saves the commands of one OpenAL device. Each context becomes a take of its own: a scene, a file
/// of calls and a folder of sounds, which together replay what the program did. Failures throw
/// OutputError.
class DeviceTakes {
 public:
  /// `path` names the first take's scene. `real_time` is false for a loopback device.
  DeviceTakes(const std::filesystem::path& path, bool real_time);

  void write(const al::Command& command);

  /// Writes to disk everything that happened before `device_frame`.
  void flush(Frame device_frame);

  /// The last flush, with the frame at which the device has stopped for good.
  void finish(Frame device_frame);

 private:
  void end_take(const al::Command& command);

  std::filesystem::path path_;
  bool is_launched_;
  bool real_time_;
  al::OutputChange output_{};  ///< the device's current format
  Frame output_frame_ = 0;     ///< the device's frame at which that format began
  bool has_ended_take_ = false;
  std::map<al::ContextName, TakeWriter> takes_;
  /// A playback device keeps playing silence after its context is destroyed, until the device is
  /// closed. If it has had only one take, that take waits here, in the node that was extracted from
  /// `takes_`, so that finish() can extend it to the device's last frame.
  std::map<al::ContextName, TakeWriter>::node_type only_take_;
};

}  // namespace earshot::saving
