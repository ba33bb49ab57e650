#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "support/scenes.h"

namespace earshot::test {

struct Outcome {
  int status;  ///< as a shell gives it: 128 + N after signal N
  std::string out;
  std::string err;
};

/// A temporary folder to run real programs in.
class Sandbox {
 public:
  Sandbox();
  ~Sandbox();
  Sandbox(const Sandbox&) = delete;
  Sandbox& operator=(const Sandbox&) = delete;

  /// Runs a bash script here, with `earshot` on the path, the checkout in $SOURCE and the build
  /// folder in $BUILD. A pipeline fails if any part does.
  [[nodiscard]] Outcome run(const std::string& script) const;

  /// Runs a script that must succeed, and returns its standard output.
  std::string must(const std::string& script) const;  // NOLINT(*-nodiscard)

  void write(const std::string& name, const std::string& bytes) const;
  [[nodiscard]] std::string read(const std::string& name) const;

  /// An audio file's samples, as ffmpeg decodes them.
  [[nodiscard]] Audio decode(const std::string& name) const;

  /// The names in the folder, hidden ones too, sorted and joined by spaces.
  [[nodiscard]] std::string listing() const;

  [[nodiscard]] std::filesystem::path path(const std::string& name = "") const {
    return root_ / "work" / name;
  }

 private:
  std::filesystem::path root_;
};

std::filesystem::path source_dir();
std::filesystem::path binary_dir();

}  // namespace earshot::test
