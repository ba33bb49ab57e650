#include "foreign/openal_library.h"

#include <AL/al.h>
#include <AL/alc.h>
#include <dlfcn.h>
#include <fmt/core.h>

#include <filesystem>
#include <string_view>

#include "errors/errors.h"
#include "text/escape.h"

namespace earshot::foreign {
namespace {

/// A bare name that is also a file in this folder means that file.
void* load(const std::string& name) {
  std::error_code ignored;
  const bool is_here =
      name.find('/') == std::string::npos && std::filesystem::is_regular_file(name, ignored);
  return dlopen((is_here ? "./" + name : name).c_str(), RTLD_NOW | RTLD_LOCAL);
}

}  // namespace

OpenAlLibrary::OpenAlLibrary(std::string name) : name_(std::move(name)), handle_(load(name_)) {
  if (handle_ == nullptr) throw InputError("cannot load " + text::printable(dlerror()));
  const auto is_present =
      reinterpret_cast<LPALCISEXTENSIONPRESENT>(dlsym(handle_, "alcIsExtensionPresent"));
  if (is_present == nullptr)
    throw InputError(text::backticked(name_) + " is not an OpenAL library");
  if (is_present(nullptr, "ALC_SOFT_loopback") == ALC_FALSE) {
    throw InputError(text::backticked(name_) +
                     " lacks ALC_SOFT_loopback, so it cannot render to a file");
  }
}

void* OpenAlLibrary::function(const char* name) const {
  void* address = dlsym(handle_, name);
  if (address == nullptr && std::string_view(name).starts_with("alc")) {
    if (void* look_up = dlsym(handle_, "alcGetProcAddress")) {
      address = reinterpret_cast<LPALCGETPROCADDRESS>(look_up)(nullptr, name);
    }
  }
  if (address == nullptr)
    throw InputError(fmt::format("{} lacks {}", text::backticked(name_), name));
  return address;
}

}  // namespace earshot::foreign
