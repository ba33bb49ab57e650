// Where Linux keeps the running executable and the data of installed packages.

#include "platform/folders.h"

namespace earshot::platform {

std::filesystem::path executable_folder() {
  return std::filesystem::read_symlink("/proc/self/exe").parent_path();
}

std::vector<std::filesystem::path> data_folders() { return {"/usr/share", "/usr/local/share"}; }

}  // namespace earshot::platform
