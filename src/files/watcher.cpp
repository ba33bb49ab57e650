#include "files/watcher.h"

#include <utility>

namespace earshot::files {
namespace {

/// A stamp that stays the same when only the file's permissions or links change.
platform::FileStamp content_stamp(const std::filesystem::path& path) {
  platform::FileStamp stamp = platform::stamp_of(path);
  stamp.status_changed = {};
  return stamp;
}

}  // namespace

void Watcher::add(const std::filesystem::path& path) {
  stamps_.try_emplace(path, content_stamp(path));
}

bool Watcher::has_settled_change() {
  bool changed = false;
  for (auto& [path, stamp] : stamps_) {
    const platform::FileStamp now = content_stamp(path);
    changed |= std::exchange(stamp, now) != now;
  }
  return std::exchange(changed_at_last_poll_, changed) && !changed;
}

}  // namespace earshot::files
