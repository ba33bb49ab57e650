#pragma once

#include <map>

#include "saving/take_writer.h"

namespace earshot::saving {

/// Sorts the commands of a device into a take for each context. Failures throw OutputError.
class DeviceTakes {
 public:
  DeviceTakes(const std::filesystem::path& path, bool real_time);

  void write(const al::Command& command);

  /// Puts all before the device's frame on the disk.
  void flush(Frame device_frame);

  /// The same, for the frame at which the device has stopped for good.
  void finish(Frame device_frame);

 private:
  void end_take(const al::Command& command);

  std::filesystem::path path_;
  bool is_launched_;
  bool real_time_;
  al::OutputChange output_{};
  Frame output_frame_ = 0;  ///< since which the device has had that format
  bool has_ended_take_ = false;
  std::map<al::ContextName, TakeWriter> takes_;
  /// A playback device plays on between the end of its context and its own. While it has had only
  /// one take, that waits here to be made as long.
  std::map<al::ContextName, TakeWriter>::node_type only_take_;
};

}  // namespace earshot::saving
