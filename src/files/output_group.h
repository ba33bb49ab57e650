#pragma once

#include <filesystem>
#include <functional>
#include <list>
#include <mutex>
#include <optional>
#include <string_view>
#include <vector>

#include "files/folder_locks.h"
#include "files/output_file.h"

namespace earshot::files {

/// Output files that appear together or not at all, such as a mix and a file for each source. That
/// holds even if another process writes the same files at the same time. Every failure throws
/// OutputError.
class OutputGroup {
 public:
  OutputGroup() = default;
  ~OutputGroup();
  OutputGroup(const OutputGroup&) = delete;
  OutputGroup& operator=(const OutputGroup&) = delete;

  /// Makes a folder for the files. A folder that did not exist is removed again unless the group
  /// commits.
  void make_folder(const std::filesystem::path& path);

  /// Keeps other groups from replacing these files until this one has committed. Only a caller that
  /// reads the old files to decide what to add needs this. `paths` must cover all that it adds.
  void reserve(const std::vector<std::filesystem::path>& paths);

  /// Takes over a completely written file. Any thread may call this, and a group may hold more
  /// files than the process can have open.
  void add(OutputFile file);

  /// Adds a file of these bytes.
  void add(const std::filesystem::path& path, std::string_view bytes);

  /// Puts the files in their places, in the order of `add`. If one fails, the files that were
  /// already replaced are restored. `last_chance` is called just before anything changes, and may
  /// throw to prevent that.
  void commit(const std::function<void()>& last_chance = [] {});

  /// Whether any group would leave hidden files, or half its work, if the process ended at once.
  /// Safe in a signal handler.
  static bool any_unsettled();

 private:
  /// Makes this group count for `any_unsettled` until it is destroyed.
  void mark_unsettled();
  /// Restores every target, and throws `failure` with a note of any that could not be restored.
  [[noreturn]] void roll_back(std::string_view failure);

  std::mutex mutex_;
  std::list<OutputFile> files_;
  std::optional<FolderLocks> locks_;
  std::filesystem::path new_folder_;  ///< made by `make_folder`; removed unless the group commits
  bool unsettled_ = false;
};

}  // namespace earshot::files
