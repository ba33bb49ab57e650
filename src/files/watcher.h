#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <map>

namespace earshot::files {

/// Notices changed files by their paths, so that an editor may also save by renaming.
class Watcher {
 public:
  /// A path that is watched already keeps its known state.
  void add(const std::filesystem::path& path) { stamps_.try_emplace(path, stamp_of(path)); }

  /// True once, at the first call that finds no further change after one that found any: by then
  /// the writer has most likely finished.
  bool has_settled_change();

 private:
  using Stamp = std::array<std::int64_t, 4>;

  static Stamp stamp_of(const std::filesystem::path& path);

  std::map<std::filesystem::path, Stamp> stamps_;
  bool changing_ = false;
};

}  // namespace earshot::files
