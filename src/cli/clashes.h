#pragma once

#include <filesystem>
#include <set>
#include <vector>

#include "scene/scene.h"

namespace earshot::cli {

/// Collects the files that a command reads and writes, and refuses an output that would overwrite
/// an input or another output. Empty paths are ignored.
class Clashes {
 public:
  void add_input(const std::filesystem::path& path);
  void add_inputs(const scene::Scene& scene);

  /// Throws InputError if `output` is an input.
  void refuse_input(const std::filesystem::path& output) const;

  /// Throws InputError for a path that is an input, or that has been added before.
  void add_outputs(const std::vector<std::filesystem::path>& paths);

 private:
  std::set<std::filesystem::path> inputs_;
  std::set<std::filesystem::path> outputs_;
};

}  // namespace earshot::cli
