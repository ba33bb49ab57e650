#pragma once

#include <filesystem>

namespace earshot::golden {

/// The files that lie beside a scene as its golden.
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
