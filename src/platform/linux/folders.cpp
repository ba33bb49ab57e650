// Where Linux keeps the running executable and the data of installed packages.

#include "platform/folders.h"

#include <dlfcn.h>
#include <sys/auxv.h>

#include <cstdint>
#include <fstream>
#include <locale>
#include <sstream>
#include <string>
#include <string_view>

namespace earshot::platform {
namespace {

/// The folder of the executable or shared library that holds this code. The kernel's list of
/// mappings has its full path, whereas the loader's name for it may be a link, or be relative to an
/// earlier working folder.
std::filesystem::path own_folder() {
  const auto here = reinterpret_cast<std::uintptr_t>(&own_folder);
  std::ifstream mappings("/proc/self/maps");
  for (std::string line; std::getline(mappings, line);) {
    std::uintptr_t begin = 0;
    std::uintptr_t end = 0;
    char dash = 0;
    std::istringstream fields(line);
    fields.imbue(std::locale::classic());
    fields >> std::hex >> begin >> dash >> end;
    if (const std::size_t path = line.find('/');
        begin <= here && here < end && path != std::string::npos)
      return std::filesystem::path(line.substr(path)).parent_path();
  }
  // A bare chroot has no /proc, so there the loader's name has to do.
  if (Dl_info loaded{}; dladdr(reinterpret_cast<void*>(&own_folder), &loaded) != 0 &&
                        std::string_view(loaded.dli_fname).starts_with('/'))
    return std::filesystem::weakly_canonical(loaded.dli_fname).parent_path();
  return executable_folder();
}

}  // namespace

std::filesystem::path executable_folder() {
  std::error_code error;
  const std::filesystem::path path = std::filesystem::read_symlink("/proc/self/exe", error);
  if (!error) return path.parent_path();
  // A bare chroot has no /proc. This is the path by which the program was started.
  // NOLINTNEXTLINE(performance-no-int-to-ptr)
  return std::filesystem::weakly_canonical(reinterpret_cast<const char*>(getauxval(AT_EXECFN)))
      .parent_path();
}

// Earshot's release archive for Linux has its data in `share`, beside its folders `bin` and `lib`.
std::vector<std::filesystem::path> data_folders() {
  return {own_folder().parent_path() / "share", "/usr/share", "/usr/local/share"};
}

}  // namespace earshot::platform
