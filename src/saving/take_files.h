#pragma once

#include <filesystem>
#include <functional>
#include <vector>

namespace earshot::saving {

/// `earshot launch` sets this environment variable for the program that it runs. The saver records
/// that program's OpenAL calls, and each recording is a take. If the variable is set, the saver
/// marks the numbered takes of this launch, so that they can be told from those of separate runs.
inline constexpr const char* kLaunchedVariable = "EARSHOT_LAUNCHED";

/// The paths of one take, which is a recording of an OpenAL program's calls: the scene NAME.json,
/// the calls NAME.calls.jsonl, and the folder NAME.sounds.
struct TakeFiles {
  /// `first` is the scene of the first take. A `number` above 1 gives the paths of a later take
  /// beside it: NAME-2.json and so on.
  explicit TakeFiles(const std::filesystem::path& first, int number = 1);

  /// Whether the folder has any sound that a saver wrote.
  [[nodiscard]] bool has_sounds() const;

  /// The files in the folder that a saver wrote.
  [[nodiscard]] std::vector<std::filesystem::path> saved_sounds() const;

  // These throw OutputError. A file that the user put into the folder of sounds is not removed.
  void remove_scene() const;
  void remove_calls() const;
  void remove_sounds(const std::function<bool(const std::filesystem::path&)>& is_unwanted) const;

  std::filesystem::path scene;
  std::filesystem::path calls;
  std::filesystem::path sounds;  ///< a folder
};

}  // namespace earshot::saving
