#pragma once

#include <filesystem>

namespace earshot::golden {

/// A golden is a stored render that later renders of its scene must match. These are its files,
/// which lie beside the scene file.
struct GoldenFiles {
  explicit GoldenFiles(std::filesystem::path scene)
      : audio(scene.replace_extension(".wav")),
        inputs(scene.replace_extension(".inputs")),
        trace(scene.replace_extension(".trace.csv")) {}

  std::filesystem::path audio;
  std::filesystem::path inputs;  ///< see Fingerprint
  std::filesystem::path trace;
};

}  // namespace earshot::golden
