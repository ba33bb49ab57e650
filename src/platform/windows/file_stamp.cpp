// Reads a FileStamp on Windows, from a handle that gives no access to the file's bytes.

#include "platform/file_stamp.h"

#include "platform/windows/system_calls.h"

namespace earshot::platform {
namespace {

FileStamp::Time time_of(LARGE_INTEGER ticks) {
  constexpr std::int64_t kTicksPerSecond = 10'000'000;
  constexpr std::int64_t kSecondsBefore1970 = 11'644'473'600;  // Windows counts from 1601
  return {ticks.QuadPart / kTicksPerSecond - kSecondsBefore1970,
          ticks.QuadPart % kTicksPerSecond * 100};
}

std::uint64_t joined(DWORD high, DWORD low) { return std::uint64_t{high} << 32 | low; }

}  // namespace

FileStamp stamp_of(const std::filesystem::path& path) {
  const Handle file = open_existing(path, FILE_READ_ATTRIBUTES);
  BY_HANDLE_FILE_INFORMATION status{};
  FILE_BASIC_INFO times{};
  if (!file || GetFileInformationByHandle(file.get(), &status) == 0 ||
      GetFileInformationByHandleEx(file.get(), FileBasicInfo, &times, sizeof times) == 0)
    return {};
  return {.is_regular = (status.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY) == 0,
          .device = status.dwVolumeSerialNumber,
          .inode = joined(status.nFileIndexHigh, status.nFileIndexLow),
          .size = static_cast<std::int64_t>(joined(status.nFileSizeHigh, status.nFileSizeLow)),
          .modified = time_of(times.LastWriteTime),
          .status_changed = time_of(times.ChangeTime)};
}

}  // namespace earshot::platform
