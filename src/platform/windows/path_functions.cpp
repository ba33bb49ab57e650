// Makes narrow paths UTF-8, and lifts the limit of 260 characters, for all code that is linked into
// this executable or DLL: Earshot's own, std::filesystem, the file streams, libsndfile and
// libmysofa. So no caller has to remember either.
//
// A manifest can ask Windows for both, but only for a whole process, and a DLL runs in the process
// of a user's program. Instead this file defines the pointers through which compiled code calls a
// few functions of Windows: `__imp_NAME` for each NAME. The linker takes these before those of the
// import libraries. No other module of the process is affected.

#include <share.h>

#include <cstdio>

#include "platform/paths.h"
#include "platform/windows/system_calls.h"

// The function that Windows itself provides under a name.
#define EARSHOT_ORIGINAL(name)                                                    \
  [] {                                                                            \
    static const auto original = function_in<decltype(name)>(L"kernel32", #name); \
    return original;                                                              \
  }()

namespace earshot::platform {
namespace {

bool is_local_code_page(UINT page) { return page == CP_ACP || page == CP_OEMCP; }

int WINAPI widen_as_utf8(UINT page, DWORD flags, const char* text, int size, wchar_t* out,
                         int room) {
  if (is_local_code_page(page)) {
    page = CP_UTF8;
    flags &= MB_ERR_INVALID_CHARS;
  }
  return EARSHOT_ORIGINAL(MultiByteToWideChar)(page, flags, text, size, out, room);
}

int WINAPI narrow_as_utf8(UINT page, DWORD flags, const wchar_t* text, int size, char* out,
                          int room, const char* substitute, BOOL* has_substituted) {
  const auto convert = EARSHOT_ORIGINAL(WideCharToMultiByte);
  if (!is_local_code_page(page))
    return convert(page, flags, text, size, out, room, substitute, has_substituted);
  if (has_substituted != nullptr) *has_substituted = FALSE;
  return convert(CP_UTF8, 0, text, size, out, room, nullptr, nullptr);
}

HANDLE WINAPI create_long_file(const wchar_t* path, DWORD access, DWORD sharing,
                               SECURITY_ATTRIBUTES* security, DWORD creation, DWORD flags,
                               HANDLE model) {
  // std::filesystem opens a path to learn its status, which would use up a pipe's connection.
  // So a pipe or a device is reported as missing instead.
  if (access == FILE_READ_ATTRIBUTES && is_pipe_or_device(path)) {
    SetLastError(ERROR_FILE_NOT_FOUND);
    return INVALID_HANDLE_VALUE;
  }
  return EARSHOT_ORIGINAL(CreateFileW)(unlimited_path(path).c_str(), access, sharing, security,
                                       creation, flags, model);
}

BOOL WINAPI create_long_folder(const wchar_t* path, SECURITY_ATTRIBUTES* security) {
  return EARSHOT_ORIGINAL(CreateDirectoryW)(unlimited_path(path).c_str(), security);
}

BOOL WINAPI create_long_link(const wchar_t* link, const wchar_t* file,
                             SECURITY_ATTRIBUTES* security) {
  return EARSHOT_ORIGINAL(CreateHardLinkW)(unlimited_path(link).c_str(),
                                           unlimited_path(file).c_str(), security);
}

HANDLE WINAPI find_long_file(const wchar_t* pattern, WIN32_FIND_DATAW* found) {
  return EARSHOT_ORIGINAL(FindFirstFileW)(unlimited_path(pattern).c_str(), found);
}

BOOL WINAPI move_long_file(const wchar_t* from, const wchar_t* to, DWORD flags) {
  return EARSHOT_ORIGINAL(MoveFileExW)(unlimited_path(from).c_str(), unlimited_path(to).c_str(),
                                       flags);
}

std::FILE* open_long_stream(const wchar_t* path, const wchar_t* mode) {
  return _wfsopen(unlimited_path(path).c_str(), mode, _SH_DENYNO);
}

}  // namespace

// NOLINTBEGIN(bugprone-reserved-identifier, readability-identifier-naming): the linker's names
extern "C" {
[[gnu::used]] auto* __imp_MultiByteToWideChar = widen_as_utf8;
[[gnu::used]] auto* __imp_WideCharToMultiByte = narrow_as_utf8;
[[gnu::used]] auto* __imp_CreateFileW = create_long_file;
[[gnu::used]] auto* __imp_CreateDirectoryW = create_long_folder;
[[gnu::used]] auto* __imp_CreateHardLinkW = create_long_link;
[[gnu::used]] auto* __imp_FindFirstFileW = find_long_file;
[[gnu::used]] auto* __imp_MoveFileExW = move_long_file;
[[gnu::used]] auto* __imp__wfopen = open_long_stream;
}
// NOLINTEND(bugprone-reserved-identifier, readability-identifier-naming)

}  // namespace earshot::platform

#undef EARSHOT_ORIGINAL

// MinGW calls this one function by its name, and not through a pointer.
extern "C" std::FILE* fopen(const char* path, const char* mode) {
  using earshot::platform::to_wide;
  return earshot::platform::open_long_stream(to_wide(path).c_str(), to_wide(mode).c_str());
}
