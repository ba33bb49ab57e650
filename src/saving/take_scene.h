#pragma once

#include <optional>

#include "al/commands.h"
#include "saving/take_files.h"
#include "scene/read/json_text.h"

namespace earshot::saving {

/// The scene of a take, which the saver shares with the user. Saving anew changes only its `calls`,
/// and those values of its `output` that are still the device's. The `description` in its `calls`
/// records the device's values, so that the user's can be told from them.
class TakeScene {
 public:
  /// A scene with nothing of the user's.
  explicit TakeScene(const TakeFiles& files);

  /// The scene that is on the disk. Empty if there is no file, or a blank one, or JSON with no
  /// `calls`. Throws InputError if the file cannot be read or is not JSON.
  static std::optional<TakeScene> read(const TakeFiles& files);

  /// Whether the scene plays the calls file of its own name.
  [[nodiscard]] bool names_own_calls() const;
  void name_own_calls();

  /// Earshot 0.2 recorded neither the device nor the launch.
  [[nodiscard]] bool has_record() const { return record().starts_with(kRecordStart); }

  /// Whether one launch saved both this take and the take `first`.
  [[nodiscard]] bool was_launched_with(const std::filesystem::path& first) const;

  /// Fits the scene to the device of a new recording. `launched_with` is the first take of the same
  /// launch, or empty.
  void fit_to(const al::OutputChange& device, const std::filesystem::path& launched_with);

  /// Replaces the file whole, or throws OutputError.
  void write() const;

 private:
  static constexpr std::string_view kRecordStart = "The device had";

  TakeScene(TakeFiles files, scene::JsonText json)
      : files_(std::move(files)), json_(std::move(json)) {}

  [[nodiscard]] std::string record() const;
  [[nodiscard]] bool record_has(std::string_view key, const scene::Json& value) const;
  [[nodiscard]] bool is_users(std::string_view key, const scene::Json& value) const;
  void fit_output_value(std::string_view key, const scene::Json* devices);

  TakeFiles files_;
  scene::JsonText json_;
};

}  // namespace earshot::saving
