#pragma once

#include <cstdint>

#include "inputs/sound_file.h"

/// Bounds on a scene, far above real use, that keep a wrong or hostile file from using up the
/// machine's memory or time.
namespace earshot::scene {

inline constexpr std::uintmax_t kMaxSceneBytes = 64 << 20;
inline constexpr std::int64_t kMaxJsonValues = 6'000'000;
inline constexpr int kMaxNesting = 128;  ///< of JSON brackets
inline constexpr int kMaxSources = 250'000;
/// The number of times that sources may be started, summed over all sources.
inline constexpr int kMaxStarts = 10'000'000;
/// The plays of one source that may overlap, counted from the oldest that sounds to the latest.
inline constexpr int kMaxOverlap = 256;
inline constexpr unsigned kMaxLabels = 100;  ///< on one source
inline constexpr unsigned kMaxBuses = 1000;
inline constexpr unsigned kMaxDucks = 16;  ///< on one bus
inline constexpr std::uintmax_t kMaxCsvBytes = std::uintmax_t{1} << 30;

inline constexpr int kMaxHours = inputs::kMaxSoundHours;
inline constexpr double kMaxSeconds = kMaxHours * 3600.0;
inline constexpr int kMaxResponseSeconds = 60;  ///< a convolution's impulse response
inline constexpr int kMaxOrder = 20;  ///< reflections on the way from a source to the listener
/// A path is one way from a source to the listener or a microphone, direct or reflected. The limit
/// is over all sources. Each path takes about 2 kB of memory, or 10 kB with binaural output or air
/// absorption.
inline constexpr std::int64_t kMaxPaths = 250'000;
inline constexpr double kMaxT30Seconds = 20;  ///< a room's reverberation time
inline constexpr int kMaxTails = 8;    ///< distinct late reverberations; see Space::tail_shapes
inline constexpr int kMinRate = 1000;  ///< Hz
inline constexpr int kMaxRate = 768'000;

}  // namespace earshot::scene
