#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "platform/paths.h"
#include "scene/expectation.h"

namespace earshot::golden {

/// A golden is a stored render that later renders of its scene must match. These are its files,
/// which lie beside the scene file. It has either `audio` or `levels`.
struct GoldenFiles {
  explicit GoldenFiles(std::filesystem::path scene)
      : audio(scene.replace_extension(".wav")),
        levels(scene.replace_extension(".levels")),
        inputs(scene.replace_extension(".inputs")),
        trace(scene.replace_extension(".trace.csv")) {}

  [[nodiscard]] const std::filesystem::path& sound(scene::Store store) const {
    return store == scene::Store::audio ? audio : levels;
  }

  std::filesystem::path audio;
  std::filesystem::path levels;  ///< see Levels
  std::filesystem::path inputs;  ///< hashes of what the golden was made from; see Fingerprint
  std::filesystem::path trace;   ///< how each source was heard over time
};

/// For a file that is named like a golden's levels, inputs or trace: its path without that ending.
inline std::optional<std::filesystem::path> golden_name_of(const std::filesystem::path& file) {
  const std::string name = platform::path_text(file);
  for (const std::string_view ending : {".levels", ".inputs", ".trace.csv"}) {
    if (name.ends_with(ending)) return name.substr(0, name.size() - ending.size());
  }
  return std::nullopt;
}

}  // namespace earshot::golden
