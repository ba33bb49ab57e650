#pragma once

#include <filesystem>

#include "platform/file.h"

namespace earshot::platform {

/// An exclusive lock among processes and threads, in the form of a file that exists only while the
/// lock is held. The system releases the lock if its holder dies.
class FileLock {
 public:
  /// Waits for the lock. If the file cannot be created, or its file system has no locks, this
  /// returns at once and excludes nobody.
  explicit FileLock(std::filesystem::path path);
  /// Removes the file, and releases the lock.
  ~FileLock();
  FileLock(const FileLock&) = delete;
  FileLock& operator=(const FileLock&) = delete;

  /// Whether `path` leads to this lock's file. Two paths can, if a folder is mounted twice.
  [[nodiscard]] bool is_at(const std::filesystem::path& path) const;

 private:
  std::filesystem::path path_;
  File file_;
};

}  // namespace earshot::platform
