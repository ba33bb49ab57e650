#pragma once

#include <filesystem>
#include <set>
#include <vector>

namespace earshot::files {

/// Makes Earshot's processes and threads take turns at replacing files in some folders. Each lock
/// is a hidden file that exists only while it is held. Where none can be had, as on a file system
/// without locks, the work goes on unguarded.
class FolderLocks {
 public:
  /// Waits for each folder. The paths are those of `identity_of`, so that all who wait take the
  /// locks in one order, and none can wait for another in a circle.
  explicit FolderLocks(const std::set<std::filesystem::path>& folders);
  ~FolderLocks();
  FolderLocks(const FolderLocks&) = delete;
  FolderLocks& operator=(const FolderLocks&) = delete;

 private:
  struct Lock {
    std::filesystem::path file;
    int descriptor;
  };

  void take(const std::filesystem::path& file);

  std::vector<Lock> locks_;
};

}  // namespace earshot::files
