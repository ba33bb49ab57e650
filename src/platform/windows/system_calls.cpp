#include "platform/windows/system_calls.h"

#include <algorithm>
#include <atomic>

#include "platform/environment.h"

namespace earshot::platform {
namespace {

bool write_to_console(HANDLE console, std::wstring_view text) {
  constexpr std::size_t kMostAtOnce = 8192;  // an older console refuses much more
  for (DWORD written = 0; !text.empty(); text.remove_prefix(written)) {
    auto count = static_cast<DWORD>(std::min(text.size(), kMostAtOnce));
    if (count < text.size() && IS_HIGH_SURROGATE(text[count - 1])) --count;
    if (WriteConsoleW(console, text.data(), count, &written, nullptr) == 0) return false;
  }
  return true;
}

}  // namespace

Handle open_existing(const std::filesystem::path& path, DWORD access) {
  HANDLE file = CreateFileW(path.c_str(), access, kShareAll, nullptr, OPEN_EXISTING,
                            FILE_FLAG_BACKUP_SEMANTICS, nullptr);  // the flag admits folders
  return Handle(file == INVALID_HANDLE_VALUE ? nullptr : file);
}

std::error_code error_unless(bool has_succeeded) {
  if (has_succeeded) return {};
  switch (const DWORD code = GetLastError()) {
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND:
    case ERROR_INVALID_DRIVE: return make_error_code(std::errc::no_such_file_or_directory);
    case ERROR_FILE_EXISTS:
    case ERROR_ALREADY_EXISTS: return make_error_code(std::errc::file_exists);
    case ERROR_ACCESS_DENIED: return make_error_code(std::errc::permission_denied);
    case ERROR_DISK_FULL:
    case ERROR_HANDLE_DISK_FULL: return make_error_code(std::errc::no_space_on_device);
    case ERROR_BROKEN_PIPE:
    case ERROR_NO_DATA:
    case ERROR_PIPE_NOT_CONNECTED: return make_error_code(std::errc::broken_pipe);
    default: return {static_cast<int>(code), std::system_category()};
  }
}

std::wstring to_wide(std::string_view text) {
  std::wstring wide(text.size(), L'\0');
  wide.resize(MultiByteToWideChar(CP_UTF8, 0, text.data(), static_cast<int>(text.size()),
                                  wide.data(), static_cast<int>(wide.size())));
  return wide;
}

std::string to_utf8(std::wstring_view text) {
  std::string bytes(3 * text.size(), '\0');
  bytes.resize(WideCharToMultiByte(CP_UTF8, 0, text.data(), static_cast<int>(text.size()),
                                   bytes.data(), static_cast<int>(bytes.size()), nullptr, nullptr));
  return bytes;
}

std::wstring in_capitals(std::wstring text) {
  const auto size = static_cast<int>(text.size());
  LCMapStringW(LOCALE_INVARIANT, LCMAP_UPPERCASE, text.data(), size, text.data(), size);
  return text;
}

std::wstring full_path(const wchar_t* path) {
  return text_from(
      [&](wchar_t* buffer, DWORD size) { return GetFullPathNameW(path, size, buffer, nullptr); });
}

std::wstring unlimited_path(const wchar_t* path) {
  // A folder's path must leave room for a file name of 12 characters. The prefix `\\?\` lifts the
  // limit, and a network path takes it in the form `\\?\UNC\server`.
  constexpr std::size_t kLimitForFolders = MAX_PATH - 12;
  const std::wstring full = full_path(path);
  if (full.size() < kLimitForFolders) return path;
  if (full.starts_with(LR"(\\?\)") || full.starts_with(LR"(\\.\)"))
    return LR"(\\?\)" + full.substr(4);
  return full.starts_with(LR"(\\)") ? LR"(\\?\UNC)" + full.substr(1) : LR"(\\?\)" + full;
}

HMODULE own_module() {
  HMODULE module = nullptr;
  GetModuleHandleExW(
      GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_UNCHANGED_REFCOUNT,
      reinterpret_cast<const wchar_t*>(&own_module), &module);
  return module;
}

std::filesystem::path file_of_module(HMODULE module) {
  return text_from(
      [&](wchar_t* buffer, DWORD size) { return GetModuleFileNameW(module, buffer, size); });
}

std::filesystem::path temporary_root() {
  if (const std::string chosen = environment_variable("TMPDIR"); !chosen.empty()) return chosen;
  return text_from([](wchar_t* buffer, DWORD size) { return GetTempPathW(size, buffer); });
}

std::string next_temporary_name() {
  static std::atomic<std::int64_t> count = 0;
  return ".earshot-" + std::to_string(GetCurrentProcessId()) + "-new-" + std::to_string(count++) +
         ".tmp";
}

bool is_console(HANDLE handle) {
  // A console tells its mode only to a handle that may read, so an empty write is the test.
  DWORD written = 0;
  return GetFileType(handle) == FILE_TYPE_CHAR &&
         WriteConsoleW(handle, L"", 0, &written, nullptr) != 0;
}

std::error_code write_to(HANDLE handle, std::string_view bytes) {
  constexpr std::size_t kMostAtOnce = 1 << 24;  // a network drive may refuse much more
  if (is_console(handle)) return error_unless(write_to_console(handle, to_wide(bytes)));
  for (DWORD written = 0; !bytes.empty(); bytes.remove_prefix(written)) {
    const auto count = static_cast<DWORD>(std::min(bytes.size(), kMostAtOnce));
    if (WriteFile(handle, bytes.data(), count, &written, nullptr) == 0) return error_unless(false);
    if (written == 0) return make_error_code(std::errc::io_error);
  }
  return {};
}

}  // namespace earshot::platform
