#include "files/folder_locks.h"

#include <algorithm>

namespace earshot::files {

FolderLocks::FolderLocks(const std::set<std::filesystem::path>& folders) {
  for (const std::filesystem::path& folder : folders) {
    // Locking the folder itself would hang under a script that runs `flock FOLDER earshot ...`.
    const std::filesystem::path file = folder / ".earshot-lock.tmp";
    // A folder that is mounted in two places has two paths, and a second lock would wait for ever.
    const bool is_held = std::ranges::any_of(
        locks_, [&](const platform::FileLock& lock) { return lock.is_at(file); });
    if (!is_held) locks_.emplace_back(file);
  }
}

}  // namespace earshot::files
