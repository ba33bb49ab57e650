#pragma once

#include <filesystem>

namespace earshot::saving {

/// `launch` sets this variable for its program, so that the later takes of one launch can be told
/// from those of separate runs.
inline constexpr const char* kLaunchedVariable = "EARSHOT_LAUNCHED";

/// The files of one take.
struct TakeFiles {
  /// With a `number` above 1, those of a later take beside it: NAME-2.json and so on.
  explicit TakeFiles(const std::filesystem::path& first, int number = 1);

  /// Whether the folder has any sound that a saver wrote.
  [[nodiscard]] bool has_sounds() const;

  // These throw OutputError. Any file of the user's among the sounds stays.
  void remove_scene() const;
  void remove_calls() const;
  void remove_sounds() const;

  std::filesystem::path scene;
  std::filesystem::path calls;
  std::filesystem::path sounds;  ///< a folder
};

}  // namespace earshot::saving
