#include "foreign/openal_library.h"

#include <AL/al.h>
#include <AL/alc.h>
#include <fmt/format.h>

#include <string_view>
#include <utility>

#include "errors/errors.h"
#include "text/escape.h"

namespace earshot::foreign {
namespace {

platform::SharedLibrary load_library(const std::string& name) {
  std::string error;
  const auto library = platform::SharedLibrary::load(name, error);
  if (!library) throw InputError("cannot load " + text::printable(error));
  return *library;
}

}  // namespace

OpenAlLibrary::OpenAlLibrary(std::string name)
    : name_(std::move(name)), library_(load_library(name_)) {
  const auto is_present =
      reinterpret_cast<LPALCISEXTENSIONPRESENT>(library_.find("alcIsExtensionPresent"));
  if (is_present == nullptr)
    throw InputError(text::backticked(name_) + " is not an OpenAL library");
  if (is_present(nullptr, "ALC_SOFT_loopback") == ALC_FALSE) {
    throw InputError(text::backticked(name_) +
                     " lacks ALC_SOFT_loopback, so it cannot render to a file");
  }
}

void* OpenAlLibrary::function(const char* name) const {
  void* address = library_.find(name);
  if (address == nullptr && std::string_view(name).starts_with("alc")) {
    if (void* look_up = library_.find("alcGetProcAddress")) {
      address = reinterpret_cast<LPALCGETPROCADDRESS>(look_up)(nullptr, name);
    }
  }
  if (address == nullptr)
    throw InputError(fmt::format("{} lacks {}", text::backticked(name_), name));
  return address;
}

}  // namespace earshot::foreign
