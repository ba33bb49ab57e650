// Where macOS keeps the running executable and the data of installed packages.

#include "platform/folders.h"

#include <mach-o/dyld.h>

#include <cstdint>

namespace earshot::platform {

std::filesystem::path executable_folder() {
  std::uint32_t size = 0;
  _NSGetExecutablePath(nullptr, &size);  // fails, and gives the size that is needed
  std::vector<char> path(size);
  _NSGetExecutablePath(path.data(), &size);
  return std::filesystem::canonical(path.data()).parent_path();
}

std::vector<std::filesystem::path> data_folders() {
  // In order, these belong to Homebrew on arm64, Homebrew on x86-64, and MacPorts.
  return {"/opt/homebrew/share", "/usr/local/share", "/opt/local/share"};
}

}  // namespace earshot::platform
