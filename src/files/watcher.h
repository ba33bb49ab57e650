#pragma once

#include <filesystem>
#include <map>

#include "platform/file_stamp.h"

namespace earshot::files {

/// Notices changes to a set of files by polling. It follows paths, not open files, so it also
/// notices an editor that saves by renaming a new file over the old one.
class Watcher {
 public:
  /// Starts watching a path. Adding a watched path again does not hide a change to it.
  void add(const std::filesystem::path& path);

  /// Polls the files. Returns true if the previous call found a change and this call finds no
  /// further change, as the writer has then most likely finished.
  bool has_settled_change();

 private:
  std::map<std::filesystem::path, platform::FileStamp> stamps_;
  bool changed_at_last_poll_ = false;
};

}  // namespace earshot::files
