#pragma once

#include <filesystem>

namespace earshot::saving {

/// The files of one take.
struct TakeFiles {
  /// With a `number` above 1, those of a later take beside it: NAME-2.json and so on.
  explicit TakeFiles(const std::filesystem::path& first, int number = 1);

  [[nodiscard]] bool any_exists() const;

  /// Removes the two files, and the sounds that a saver wrote. Throws OutputError.
  void remove() const;

  std::filesystem::path scene;
  std::filesystem::path calls;
  std::filesystem::path sounds;  ///< a folder
};

}  // namespace earshot::saving
