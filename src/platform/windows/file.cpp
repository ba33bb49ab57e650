// File on Windows, where its handle is the system's HANDLE.

#include "platform/file.h"

#include <algorithm>
#include <cstddef>
#include <optional>
#include <vector>

#include "platform/windows/system_calls.h"

namespace earshot::platform {
namespace {

constexpr std::size_t kMostBytesPerRead = 1 << 24;

DWORD creation_of(File::Mode mode) {
  switch (mode) {
    case File::Mode::read:
    case File::Mode::write_existing: return OPEN_EXISTING;
    case File::Mode::create_new: return CREATE_NEW;
    case File::Mode::append:
    case File::Mode::create_or_keep: return OPEN_ALWAYS;
    case File::Mode::create_or_truncate: return CREATE_ALWAYS;
  }
  return OPEN_EXISTING;
}

OVERLAPPED at_offset(std::int64_t offset) {
  OVERLAPPED place{};
  place.Offset = static_cast<DWORD>(offset);
  place.OffsetHigh = static_cast<DWORD>(offset >> 32);
  return place;
}

/// Reads from `offset`, or with none from where the previous read ended.
std::size_t read_from(HANDLE file, std::optional<std::int64_t> offset, std::span<char> out,
                      std::error_code& error) {
  error.clear();
  std::size_t done = 0;
  for (DWORD got = 1; got > 0 && done < out.size(); done += got) {
    OVERLAPPED place = at_offset(offset.value_or(0) + static_cast<std::int64_t>(done));
    const auto count = static_cast<DWORD>(std::min(out.size() - done, kMostBytesPerRead));
    if (ReadFile(file, out.data() + done, count, &got, offset ? &place : nullptr) != 0) continue;
    // Windows reports the end of a file or of a pipe as a failure.
    error = error_unless(GetLastError() == ERROR_HANDLE_EOF);
    if (error == std::errc::broken_pipe) error.clear();
    break;
  }
  return done;
}

/// Creates a file under a new name in `folder`.
HANDLE create_temporary(const std::filesystem::path& folder, DWORD access, DWORD flags) {
  while (true) {
    HANDLE file = CreateFileW((folder / next_temporary_name()).c_str(), access, kShareAll, nullptr,
                              CREATE_NEW, flags, nullptr);
    if (file != INVALID_HANDLE_VALUE || GetLastError() != ERROR_FILE_EXISTS) return file;
  }
}

/// Sets whether Windows removes the file when it is closed, as it also is if the process dies.
bool set_delete_on_close(HANDLE file, bool deletes) {
  FILE_DISPOSITION_INFO disposition{deletes};
  return SetFileInformationByHandle(file, FileDispositionInfo, &disposition, sizeof disposition) !=
         0;
}

/// Renames `file` to `to`, and returns whether that succeeded. With `replaces`, an existing `to` is
/// replaced even if it is open, as on POSIX systems. That needs NTFS and Windows 10 or later.
bool rename_open_file(HANDLE file, const std::filesystem::path& to, bool replaces) {
  constexpr DWORD kReplaceAsPosix = 0x3;  // FILE_RENAME_FLAG_REPLACE_IF_EXISTS and _POSIX_SEMANTICS
  const std::wstring name = unlimited_path(full_path(to.c_str()).c_str());
  const auto name_bytes = static_cast<DWORD>(name.size() * sizeof(wchar_t));
  std::vector<std::byte> bytes(sizeof(FILE_RENAME_INFO) + name_bytes);
  auto* request = reinterpret_cast<FILE_RENAME_INFO*>(bytes.data());
  request->Flags = replaces ? kReplaceAsPosix : 0;
  request->FileNameLength = name_bytes;
  name.copy(request->FileName, name.size());
  return SetFileInformationByHandle(file, replaces ? FileRenameInfoEx : FileRenameInfo, request,
                                    static_cast<DWORD>(bytes.size())) != 0;
}

}  // namespace

File File::open(const std::filesystem::path& path, Mode mode, std::error_code& error) {
  const DWORD writing = mode == Mode::append ? FILE_APPEND_DATA : GENERIC_WRITE;
  HANDLE file = CreateFileW(path.c_str(), mode == Mode::read ? GENERIC_READ : writing, kShareAll,
                            nullptr, creation_of(mode), FILE_ATTRIBUTE_NORMAL, nullptr);
  error = error_unless(file != INVALID_HANDLE_VALUE);
  return File(number_of(file));
}

File File::open_standard_output(std::error_code& error) {
  HANDLE process = GetCurrentProcess();
  HANDLE copy = nullptr;
  error = error_unless(DuplicateHandle(process, GetStdHandle(STD_OUTPUT_HANDLE), process, &copy, 0,
                                       FALSE, DUPLICATE_SAME_ACCESS) != 0);
  return error ? File() : File(number_of(copy));
}

File File::create_scratch(std::error_code& error) {
  // `read_at` moves the place of the next write, unless the handle may only append.
  HANDLE file = create_temporary(temporary_root(), GENERIC_READ | FILE_APPEND_DATA,
                                 FILE_FLAG_DELETE_ON_CLOSE);
  error = error_unless(file != INVALID_HANDLE_VALUE);
  return File(number_of(file));
}

/// Windows has no files without a name, but a file that is marked for removal serves as well.
File File::create_unnamed(const std::filesystem::path& folder) {
  // A network drive may refuse all writes to a marked file.
  if (GetDriveTypeW(folder.root_path().c_str()) != DRIVE_FIXED) return {};
  HANDLE handle =
      create_temporary(folder, GENERIC_READ | GENERIC_WRITE | DELETE, FILE_ATTRIBUTE_NORMAL);
  File file(number_of(handle));
  if (!file.is_open() || set_delete_on_close(handle, true)) return file;
  const std::wstring name = text_from([&](wchar_t* buffer, DWORD size) {
    return GetFinalPathNameByHandleW(handle, buffer, size, 0);
  });
  DeleteFileW(name.c_str());
  return {};
}

std::error_code File::give_name(const std::filesystem::path& path) const {
  HANDLE file = handle_of(handle_);
  const std::error_code error = error_unless(set_delete_on_close(file, false) &&
                                             rename_open_file(file, path, /*replaces=*/false));
  if (error) set_delete_on_close(file, true);
  return error;
}

bool File::is_terminal() const { return is_console(handle_of(handle_)); }

std::int64_t File::size(std::error_code& error) const {
  LARGE_INTEGER size{};
  error = GetFileType(handle_of(handle_)) == FILE_TYPE_DISK
              ? error_unless(GetFileSizeEx(handle_of(handle_), &size) != 0)
              : make_error_code(std::errc::invalid_seek);
  return size.QuadPart;
}

std::size_t File::read(std::span<char> out, std::error_code& error) const {
  return read_from(handle_of(handle_), std::nullopt, out, error);
}

std::size_t File::read_at(std::int64_t offset, std::span<char> out, std::error_code& error) const {
  return read_from(handle_of(handle_), offset, out, error);
}

std::error_code File::write(std::string_view bytes) const {
  return write_to(handle_of(handle_), bytes);
}

std::error_code File::write_at(std::int64_t offset, std::string_view bytes) const {
  HANDLE file = handle_of(handle_);
  if (GetFileType(file) != FILE_TYPE_DISK) return make_error_code(std::errc::invalid_seek);
  LARGE_INTEGER resume{};
  if (SetFilePointerEx(file, {}, &resume, FILE_CURRENT) == 0 ||
      SetFilePointerEx(file, {.QuadPart = offset}, nullptr, FILE_BEGIN) == 0)
    return error_unless(false);
  const std::error_code error = write_to(file, bytes);
  SetFilePointerEx(file, resume, nullptr, FILE_BEGIN);
  return error;
}

/// Does nothing, because on Windows a new file takes its permissions from its folder.
void File::set_permissions(std::filesystem::perms /*permissions*/) const {}

bool File::try_lock() const {
  // Windows stops others from reading the bytes that a lock covers, so this locks a single byte far
  // beyond the end of any file.
  OVERLAPPED place = at_offset(std::int64_t{1} << 62);
  return LockFileEx(handle_of(handle_), LOCKFILE_EXCLUSIVE_LOCK | LOCKFILE_FAIL_IMMEDIATELY, 0, 1,
                    0, &place) != 0 ||
         GetLastError() != ERROR_LOCK_VIOLATION;
}

bool File::are_handles_scarce() const {
  // Handles are given out lowest first, in steps of 4. Windows allows millions, but Wine and
  // network drives allow far fewer.
  constexpr std::intptr_t kManyHandles = 500;
  return handle_ / 4 >= kManyHandles;
}

std::error_code File::close() {
  if (!is_open()) return {};
  return error_unless(CloseHandle(handle_of(std::exchange(handle_, kClosed))) != 0);
}

std::error_code replace_file(const std::filesystem::path& from, const std::filesystem::path& to) {
  // A virus scanner or an indexer holds a file open for a moment after it has been written.
  constexpr int kMostTries = 40;
  constexpr DWORD kMillisecondsBetweenTries = 25;
  for (int tries = 1;; ++tries) {
    if (MoveFileExW(from.c_str(), to.c_str(), MOVEFILE_REPLACE_EXISTING) != 0) return {};
    const DWORD cause = GetLastError();
    const std::error_code error = error_unless(false);
    if (cause != ERROR_ACCESS_DENIED && cause != ERROR_SHARING_VIOLATION) return error;
    // MoveFileExW cannot replace a file that is open, so try the kind of rename that can.
    if (const Handle file = open_existing(from, DELETE);
        file && rename_open_file(file.get(), to, /*replaces=*/true))
      return {};
    if (tries == kMostTries) return error;
    Sleep(kMillisecondsBetweenTries);
  }
}

}  // namespace earshot::platform
