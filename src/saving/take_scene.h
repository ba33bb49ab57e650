#pragma once

#include <optional>

#include "al/commands.h"
#include "saving/take_files.h"
#include "scene/json/json_text.h"

namespace earshot::saving {

/// The scene file of a take. A take is a recording of an OpenAL program's calls. The saver creates
/// the file and the user may edit it, so saving again must keep those edits. It changes only
/// `calls`, and the values in `output` that the user has not changed.
///
/// To tell which values those are, the saver writes down the device's values. This "record" is kept
/// in `calls.description`, such as "The device had rate 48000; layout stereo; limiter true;".
class TakeScene {
 public:
  /// A new scene, with no edits by the user.
  explicit TakeScene(const TakeFiles& files);

  /// The scene that is on the disk. Empty if there is no file, or a blank one, or JSON with no
  /// `calls`. Throws InputError if the file cannot be read or is not JSON.
  static std::optional<TakeScene> read(const TakeFiles& files);

  /// Whether `calls.file` is the calls file that goes with this scene's name. A copied or renamed
  /// scene may name another.
  [[nodiscard]] bool names_own_calls() const;
  void name_own_calls();

  /// False for a scene that Earshot 0.2 saved, which has no record of the device or the launch.
  [[nodiscard]] bool has_record() const { return record().starts_with(kRecordStart); }

  /// Whether one launch saved both this take and the take `first`.
  [[nodiscard]] bool was_launched_with(const std::filesystem::path& first) const;

  /// Updates `output` and the record for the device of a new recording. `launched_with` is the
  /// scene of the same launch's first take, or empty. Prints a message for each value in which the
  /// user's edit is kept over the device's.
  void fit_to(const al::OutputChange& device, const std::filesystem::path& launched_with);

  scene::JsonText& json() { return json_; }

  /// Replaces the file whole, or throws OutputError.
  void write() const;

 private:
  static constexpr std::string_view kRecordStart = "The device had";

  TakeScene(TakeFiles files, scene::JsonText json)
      : files_(std::move(files)), json_(std::move(json)) {}

  [[nodiscard]] std::string record() const;
  [[nodiscard]] bool record_has(std::string_view key, const scene::Json& value) const;
  [[nodiscard]] bool is_edited_by_user(std::string_view key, const scene::Json& value) const;
  void fit_output_value(std::string_view key, const scene::Json* device_value);

  TakeFiles files_;
  scene::JsonText json_;
};

}  // namespace earshot::saving
