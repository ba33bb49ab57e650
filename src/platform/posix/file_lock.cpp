// FileLock on POSIX systems, with flock.

#include "platform/file_lock.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <utility>

#include "platform/posix/system_calls.h"

namespace earshot::platform {
namespace {

/// Returns a descriptor, or -1. Another user's lock file may only be readable, which is enough to
/// lock it on a local disk.
int open_lock_file(const std::filesystem::path& path) {
  constexpr int kFlags = O_CREAT | O_NOFOLLOW | O_CLOEXEC;
  const int descriptor = open(path.c_str(), O_RDWR | kFlags, kNewFileMode);
  return descriptor >= 0 ? descriptor : open(path.c_str(), O_RDONLY | kFlags, kNewFileMode);
}

}  // namespace

FileLock::FileLock(std::filesystem::path path) : path_(std::move(path)) {
  while (true) {
    file_ = File(open_lock_file(path_));
    if (!file_.is_open()) return;
    const bool is_locked = flock(descriptor_of(file_.handle_), LOCK_EX) == 0;
    // The previous holder removes the file, and a lock on a removed file keeps nobody out.
    const bool must_retry = is_locked ? !is_at(path_) : errno == EINTR;
    if (!must_retry) return;
    file_ = {};
  }
}

FileLock::~FileLock() {
  if (file_.is_open()) unlink(path_.c_str());
}

bool FileLock::is_at(const std::filesystem::path& path) const {
  struct stat opened {};
  struct stat named {};
  return fstat(descriptor_of(file_.handle_), &opened) == 0 && lstat(path.c_str(), &named) == 0 &&
         opened.st_dev == named.st_dev && opened.st_ino == named.st_ino;
}

}  // namespace earshot::platform
