// SharedLibrary on POSIX systems, with dlopen.

#include "platform/shared_library.h"

#include <dlfcn.h>

namespace earshot::platform {

std::optional<SharedLibrary> SharedLibrary::load(const std::string& name, std::string& error) {
  std::error_code ignored;
  const bool is_in_working_folder =
      name.find('/') == std::string::npos && std::filesystem::is_regular_file(name, ignored);
  void* handle = dlopen((is_in_working_folder ? "./" + name : name).c_str(), RTLD_NOW | RTLD_LOCAL);
  if (handle != nullptr) return SharedLibrary(handle);
  error = dlerror();
  return std::nullopt;
}

void* SharedLibrary::find(const char* symbol) const { return dlsym(handle_, symbol); }

/// The only obstacle that Earshot detects, a 32-bit program, is looked for on Windows alone.
std::string obstacle_to_substitution(const std::string& /*program*/) { return ""; }

}  // namespace earshot::platform
