#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "scene/diagnostics.h"
#include "scene/overrides.h"

namespace earshot::measuring {

// The names of the probe's files.
inline constexpr const char* kProbeScene = "probe.json";
inline constexpr const char* kProbeSound = "probe.wav";
inline constexpr const char* kProbePath = "probe.csv";

inline constexpr int kProbeRate = 48000;

/// A scene that is made for measuring, and is easy to play in another engine: one mono sound, on a
/// straight path in front of a listener who stays at the origin.
struct Probe {
  std::string scene;         ///< JSON
  std::vector<float> sound;  ///< mono, at kProbeRate
  std::string path;          ///< CSV
};

/// Makes the probe for a folder. `changes` are as for `--set`, except that a path that begins with
/// none of a scene's own keys is one of the source's. The path is scaled to the distances that
/// result. Empty if `diagnostics` gained an error.
std::optional<Probe> make_probe(const std::filesystem::path& folder,
                                std::vector<scene::Change> changes,
                                scene::Diagnostics& diagnostics);

}  // namespace earshot::measuring
