#pragma once

#include <cstdint>

#include "inputs/sound_file.h"

/// Bounds on a scene, far above real use, that keep a wrong or hostile file from taking the
/// machine.
namespace earshot::scene {

inline constexpr std::uintmax_t kMaxSceneBytes = 64 << 20;
inline constexpr std::int64_t kMaxJsonValues = 6'000'000;
inline constexpr int kMaxNesting = 128;
inline constexpr int kMaxSources = 250'000;
/// Of all sources together.
inline constexpr int kMaxStarts = 10'000'000;
inline constexpr unsigned kMaxLabels = 100;
inline constexpr std::uintmax_t kMaxCsvBytes = std::uintmax_t{1} << 30;

inline constexpr int kMaxHours = inputs::kMaxSoundHours;
inline constexpr double kMaxSeconds = kMaxHours * 3600.0;
inline constexpr int kMaxResponseSeconds = 60;
inline constexpr int kMaxOrder = 20;
/// Of all sources together. Each takes about 2 kB, or 10 kB in binaural or with air.
inline constexpr std::int64_t kMaxPaths = 250'000;
inline constexpr double kMaxT30Seconds = 20;
inline constexpr int kMaxTails = 8;
inline constexpr int kMinRate = 1000;
inline constexpr int kMaxRate = 768'000;

}  // namespace earshot::scene
