#pragma once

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

/// Reads and checks a scene, with its sounds and tracks. Empty if `diagnostics` gained an error.
/// `file` need not exist: it is what the scene's paths are relative to. `inputs` gets the files
/// that it names, even if it has errors.
std::optional<Scene> parse_scene(std::string text, const std::filesystem::path& file,
                                 const Overrides& overrides, inputs::SoundLibrary& library,
                                 Diagnostics& diagnostics, std::vector<Input>* inputs = nullptr);

/// The same for the text in `file`.
std::optional<Scene> read_scene(const std::filesystem::path& file, const Overrides& overrides,
                                inputs::SoundLibrary& library, Diagnostics& diagnostics,
                                std::vector<Input>* inputs = nullptr);

/// Whether a file is valid JSON that has nothing of a scene, as the metadata of a data set.
bool is_other_json(const std::filesystem::path& file);

}  // namespace earshot::scene
