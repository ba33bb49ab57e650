#pragma once

#include <filesystem>
#include <set>
#include <vector>

#include "scene/scene.h"

namespace earshot::cli {

/// Collects the files that a command reads and writes, and refuses an output that would overwrite
/// an input, a take or another output. Empty paths are ignored.
class Clashes {
 public:
  void add_input(const std::filesystem::path& path);
  void add_inputs(const scene::Scene& scene);

  /// Throws InputError if `output` is an input.
  void refuse_input(const std::filesystem::path& output) const;

  /// Throws InputError for a path that is an input or a file of any take, or that has been added
  /// before.
  void add_outputs(const std::vector<std::filesystem::path>& paths);

 private:
  std::set<std::filesystem::path> inputs_;
  std::set<std::filesystem::path> outputs_;
};

/// Removes the JUnit or HTML file of an earlier run, so that nobody takes it for the results of a
/// run that stops early. Only a file that begins with `<` is removed. No scene or other input
/// begins with that character, so an input that is named here by mistake is safe.
void remove_earlier_results(const std::filesystem::path& file);

}  // namespace earshot::cli
