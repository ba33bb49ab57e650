#include "files/folder_locks.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>

namespace earshot::files {
namespace {

bool is_file_at(int descriptor, const std::filesystem::path& path) {
  struct stat opened {};
  struct stat named {};
  return fstat(descriptor, &opened) == 0 && lstat(path.c_str(), &named) == 0 &&
         opened.st_dev == named.st_dev && opened.st_ino == named.st_ino;
}

/// A descriptor, or -1. Another user's lock file may only be readable, which is enough to lock it
/// on a local disk.
int open_lock_file(const std::filesystem::path& file) {
  constexpr int kFlags = O_CREAT | O_NOFOLLOW | O_CLOEXEC;
  const int descriptor = open(file.c_str(), O_RDWR | kFlags, 0666);
  return descriptor >= 0 ? descriptor : open(file.c_str(), O_RDONLY | kFlags, 0666);
}

}  // namespace

// Locking the folder itself would hang under a script that runs `flock FOLDER earshot ...`.
FolderLocks::FolderLocks(const std::set<std::filesystem::path>& folders) {
  for (const std::filesystem::path& folder : folders) take(folder / ".earshot-lock.tmp");
}

FolderLocks::~FolderLocks() {
  for (const auto& [file, descriptor] : locks_) {
    unlink(file.c_str());
    close(descriptor);
  }
}

void FolderLocks::take(const std::filesystem::path& file) {
  // One folder can be mounted in two places.
  if (std::ranges::any_of(locks_,
                          [&](const Lock& lock) { return is_file_at(lock.descriptor, file); }))
    return;
  for (int descriptor = 0; (descriptor = open_lock_file(file)) >= 0; close(descriptor)) {
    const bool is_locked = flock(descriptor, LOCK_EX) == 0;
    // The last holder removes the file, and a lock on a removed file keeps nobody out.
    if (is_locked ? is_file_at(descriptor, file) : errno != EINTR)
      return locks_.push_back({file, descriptor});
  }
}

}  // namespace earshot::files
