#include "files/watcher.h"

#include <sys/stat.h>

#include <utility>

namespace earshot::files {

Watcher::Stamp Watcher::stamp_of(const std::filesystem::path& path) {
  struct stat status {};
  if (stat(path.c_str(), &status) != 0) return {};
  return {static_cast<std::int64_t>(status.st_ino), status.st_size, status.st_mtim.tv_sec,
          status.st_mtim.tv_nsec};
}

bool Watcher::has_settled_change() {
  bool changed = false;
  for (auto& [path, stamp] : stamps_) {
    const Stamp now = stamp_of(path);
    changed |= std::exchange(stamp, now) != now;
  }
  return std::exchange(changing_, changed) && !changed;
}

}  // namespace earshot::files
