#pragma once

#include <filesystem>
#include <list>
#include <set>

#include "platform/file_lock.h"

namespace earshot::files {

/// Makes Earshot's processes and threads take turns at replacing files in some folders. Each lock
/// is a hidden file that exists only while this object lives. Where no lock can be had, as on a
/// file system without locks, the work goes on unguarded.
class FolderLocks {
 public:
  /// Waits for the lock of each folder. The paths must come from `identity_of`, so that everyone
  /// takes the locks in the same order, which rules out a deadlock.
  explicit FolderLocks(const std::set<std::filesystem::path>& folders);

 private:
  std::list<platform::FileLock> locks_;
};

}  // namespace earshot::files
