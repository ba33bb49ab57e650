// SharedLibrary on Windows, with LoadLibrary.

#include "platform/shared_library.h"

#include "platform/windows/system_calls.h"

namespace earshot::platform {

std::optional<SharedLibrary> SharedLibrary::load(const std::string& name, std::string& error) {
  std::error_code ignored;
  const std::filesystem::path path = name;
  const bool is_file = std::filesystem::is_regular_file(path, ignored);
  DWORD error_mode = 0;
  SetThreadErrorMode(SEM_FAILCRITICALERRORS, &error_mode);  // or else a bad file opens a dialog
  // With the flag, the DLLs that the library needs are looked for beside it.
  const HMODULE module =
      is_file ? LoadLibraryExW(unlimited_path(full_path(path.c_str()).c_str()).c_str(), nullptr,
                               LOAD_WITH_ALTERED_SEARCH_PATH)
              : LoadLibraryW(path.c_str());
  const DWORD cause = GetLastError();
  SetThreadErrorMode(error_mode, nullptr);
  if (module != nullptr) return SharedLibrary(module);
  if (cause == ERROR_MOD_NOT_FOUND) {
    error = name + (is_file ? ": it needs another DLL, which is missing" : ": no such file");
  } else if (cause == ERROR_BAD_EXE_FORMAT) {
    error = name + ": it is not a 64-bit DLL";
  } else {
    error = name + ": " + std::system_category().message(static_cast<int>(cause));
  }
  return std::nullopt;
}

void* SharedLibrary::find(const char* symbol) const {
  return reinterpret_cast<void*>(GetProcAddress(static_cast<HMODULE>(handle_), symbol));
}

const char* openal_file_name() { return "OpenAL32.dll"; }

}  // namespace earshot::platform
