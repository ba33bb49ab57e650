// FileLock on Windows: a file that is open with no sharing, and is removed when it is closed.

#include "platform/file_lock.h"

#include <utility>

#include "platform/file_stamp.h"
#include "platform/windows/system_calls.h"

namespace earshot::platform {

FileLock::FileLock(std::filesystem::path path) : path_(std::move(path)) {
  // A sharing violation means that another holder has the lock, so the loop waits without limit.
  // "Access denied" is permanent in a protected folder, but also occurs for the moment in which the
  // previous holder's file is being removed. So the loop gives up only after many denials in a row.
  constexpr int kMostDenials = 20;
  constexpr DWORD kMillisecondsBetweenTries = 5;
  for (int denials = 0; denials < kMostDenials; Sleep(kMillisecondsBetweenTries)) {
    HANDLE file = CreateFileW(path_.c_str(), GENERIC_WRITE, /*dwShareMode=*/0, nullptr, OPEN_ALWAYS,
                              FILE_FLAG_DELETE_ON_CLOSE | FILE_FLAG_OPEN_REPARSE_POINT, nullptr);
    const DWORD cause = file == INVALID_HANDLE_VALUE ? GetLastError() : ERROR_SUCCESS;
    file_ = File(number_of(file));
    if (cause != ERROR_ACCESS_DENIED && cause != ERROR_SHARING_VIOLATION) return;
    denials = cause == ERROR_ACCESS_DENIED ? denials + 1 : 0;
  }
}

FileLock::~FileLock() { static_cast<void>(file_.close()); }

bool FileLock::is_at(const std::filesystem::path& path) const {
  const FileStamp own = stamp_of(path_);
  const FileStamp other = stamp_of(path);
  return file_.is_open() && other.is_regular && own.device == other.device &&
         own.inode == other.inode;
}

}  // namespace earshot::platform
