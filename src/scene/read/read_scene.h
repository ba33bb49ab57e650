#pragma once

#include "errors/cancellation.h"
#include "inputs/resolver.h"
#include "inputs/sound_library.h"
#include "scene/scene.h"

namespace earshot::scene {

/// A new value for one key, such as `sources.car.gain`, as JSON or as bare text.
struct Change {
  std::string path;
  std::string value;
};

/// Values that take the place of the scene's.
struct Overrides {
  std::optional<int> rate;
  std::optional<spatial::Layout> layout;
  std::optional<audiofile::Encoding> encoding;
  std::optional<double> duration;  ///< seconds
  std::optional<sound::Interpolation> resampler;
  std::string hrtf;           ///< a path from the current folder; empty for none
  bool keep_meaning = false;  ///< whether to fill Scene::meaning and Scene::values
  std::vector<Change> changes{};

  [[nodiscard]] bool changes_output() const {
    return rate || layout || encoding || duration || resampler || !hrtf.empty();
  }
};

/// Where a scene's inputs come from, and how the caller follows the reading.
struct ReadOptions {
  inputs::Resolver resolver{};
  /// Checked before each input, and during the decoding of a sound or the calls of a take.
  const Cancellation* cancellation = &kNeverCancelled;
  /// If not null, receives the files on disk that the scene names, even if the scene has errors.
  std::vector<Input>* named_files = nullptr;
};

/// Reads and checks the JSON `text` of a scene, with its sounds and tracks. Returns nothing if
/// `diagnostics` gained an error. `file` need not exist: paths in the scene are relative to its
/// folder. Throws Cancelled.
std::optional<Scene> parse_scene(std::string text, const std::filesystem::path& file,
                                 const Overrides& overrides, inputs::SoundLibrary& library,
                                 Diagnostics& diagnostics, const ReadOptions& options = {});

/// As `parse_scene`, for the text of `file` on disk.
std::optional<Scene> read_scene(const std::filesystem::path& file, const Overrides& overrides,
                                inputs::SoundLibrary& library, Diagnostics& diagnostics,
                                const ReadOptions& options = {});

/// Whether a file is valid JSON that has nothing of a scene, as the metadata of a data set.
bool is_other_json(const std::filesystem::path& file);

}  // namespace earshot::scene
