// The usual disks of macOS ignore letter case. Only the case of ASCII letters is ignored here.

#include "platform/paths.h"

namespace earshot::platform {

std::filesystem::path path_key(const std::filesystem::path& path) {
  std::string key = path.string();
  for (char& letter : key) {
    if (letter >= 'a' && letter <= 'z') letter = static_cast<char>(letter - 'a' + 'A');
  }
  return key;
}

}  // namespace earshot::platform
