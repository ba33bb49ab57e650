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
inline constexpr const char* kProbeTrack = "probe.csv";

inline constexpr int kProbeRate = 48000;

/// A scene that is made for measuring, and is easy to play in another engine: one mono sound, on a
/// straight line in front of a listener who stays at the origin.
struct Probe {
  std::string scene;         ///< JSON
  std::vector<float> sound;  ///< mono, at kProbeRate
  std::string track;         ///< CSV: the source's position and direction over time
};

/// Makes the probe, whose files will lie in `folder`. `changes` are as for `--set`, except that a
/// key of the source needs nothing before it: `gain` stands for `sources[0].gain`. The track is
/// scaled to the distance settings that result. Empty if `diagnostics` gained an error.
std::optional<Probe> make_probe(const std::filesystem::path& folder,
                                std::vector<scene::Change> changes,
                                scene::Diagnostics& diagnostics);

}  // namespace earshot::measuring
