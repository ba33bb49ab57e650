#pragma once

#include <windows.h>

#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <system_error>

/// What the files of this folder share for calling Windows.
namespace earshot::platform {

/// Lets others read, write, rename and remove a file while it is open, as POSIX systems do.
inline constexpr DWORD kShareAll = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;

struct HandleCloser {
  void operator()(HANDLE handle) const { CloseHandle(handle); }
};

/// A handle that closes itself. Null if there is none.
using Handle = std::unique_ptr<void, HandleCloser>;

/// The handle that a File holds as a number.
inline HANDLE handle_of(std::intptr_t number) { return reinterpret_cast<HANDLE>(number); }
inline std::intptr_t number_of(HANDLE handle) { return reinterpret_cast<std::intptr_t>(handle); }

/// Opens a file or a folder that exists. Null on failure.
Handle open_existing(const std::filesystem::path& path, DWORD access);

/// The outcome of the call that has just returned. A cause that POSIX systems have too gets their
/// code, and so their message.
std::error_code error_unless(bool has_succeeded);

/// Conversions between UTF-8 and the UTF-16 of Windows. What is not valid becomes U+FFFD.
std::wstring to_wide(std::string_view text);
std::string to_utf8(std::wstring_view text);

/// The text in capitals, which is how Windows compares names.
std::wstring in_capitals(std::wstring text);

/// The text from a call that is given a buffer and its size. If the text fits, `call` returns its
/// length, and otherwise at least the buffer's size. Empty on failure.
template <class Call>
std::wstring text_from(const Call& call) {
  for (std::wstring text(MAX_PATH, L'\0');; text.resize(2 * text.size())) {
    const DWORD length = call(text.data(), static_cast<DWORD>(text.size()));
    if (length < text.size()) return text.substr(0, length);
  }
}

/// The absolute form of a path, with backslashes. A device's begins with `\\.\`.
std::wstring full_path(const wchar_t* path);

/// A form of the path that Windows takes at any length. Most functions refuse a plain path of 260
/// characters or more.
std::wstring unlimited_path(const wchar_t* path);

/// The executable or DLL that holds this code.
HMODULE own_module();

/// The file of a loaded module. Null means the executable.
std::filesystem::path file_of_module(HMODULE module);

/// A function that a loaded DLL exports, or null.
template <class Function>
Function* function_in(const wchar_t* library, const char* name) {
  const HMODULE module = GetModuleHandleW(library);
  if (module == nullptr) return nullptr;
  return reinterpret_cast<Function*>(reinterpret_cast<void*>(GetProcAddress(module, name)));
}

/// The folder for temporary files: %TMPDIR% if that is set, as on other systems, or else the
/// user's.
std::filesystem::path temporary_root();

/// A name for a hidden temporary file or folder, which no other call in a running process gets.
std::string next_temporary_name();

/// Whether a handle for writing leads to a console.
bool is_console(HANDLE handle);

/// Writes all of `bytes`. A console takes them as UTF-8, whatever its code page.
std::error_code write_to(HANDLE handle, std::string_view bytes);

}  // namespace earshot::platform
