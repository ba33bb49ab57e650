// A scene's `version` chooses defaults, and nothing else. A released version's defaults never
// change, so that its scenes keep their samples.

#pragma once

#include <array>
#include <optional>

#include "scene/read/field.h"
#include "scene/scene.h"
#include "spatial/hrtf/hrtf.h"

namespace earshot::scene {

/// The defaults that differ between the versions of the scene format.
struct VersionDefaults {
  spatial::Binaural binaural;
  StillSources still_sources;
  audiofile::WavHeader wav_header;
  acoustics::TailMethod tail;  ///< what `"tail": true` means
  double scattering;
  /// For a source that has a place in a room or over a ground. If empty, OpenAL's default holds.
  std::optional<acoustics::DistanceModel> placed_model;
  std::optional<double> placed_max_gain;
  /// Whether the speed of sound is 343.3 metres a second, and not 343.3 of the scene's units.
  bool is_speed_in_meters;
  /// Whether a track moves evenly in dB if each of its keys is a finite gain in dB.
  bool follows_decibel_keys;
};

/// The defaults of each version, from version 1.
inline constexpr auto kVersions = std::to_array<VersionDefaults>({
    {.binaural = spatial::Binaural::fitted,
     .still_sources = StillSources::paths,
     .wav_header = audiofile::WavHeader::padded,
     .tail = acoustics::TailMethod::shared,
     .scattering = 0,
     .placed_model = std::nullopt,
     .placed_max_gain = std::nullopt,
     .is_speed_in_meters = false,
     .follows_decibel_keys = false},
    {.binaural = spatial::Binaural::exact,
     .still_sources = StillSources::convolved,
     .wav_header = audiofile::WavHeader::standard,
     .tail = acoustics::TailMethod::traced,
     .scattering = 0.1,
     .placed_model = acoustics::DistanceModel{acoustics::DistanceLaw::inverse, /*clamped=*/false},
     .placed_max_gain = 10,
     .is_speed_in_meters = true,
     .follows_decibel_keys = true},
});

/// The defaults of the version that a scene declares, or of version 1 if it declares none. Throws
/// Fault.
VersionDefaults read_version(const Field& root);

/// Gives `world` the default speed of sound for its unit of length. `unit` is the key
/// `meters_per_unit`, which has been read into `world`. Throws Fault.
void set_default_speed(const VersionDefaults& defaults, const Field& unit, Settings& world);

/// Gives the default distance model and `max_gain` to each source that has a place in a room or
/// over a ground. The sources and the events must have been read.
void set_defaults_of_placed_sources(const VersionDefaults& defaults, Scene& scene);

}  // namespace earshot::scene
