#pragma once

#include <array>
#include <string_view>

#include "al/attributes.h"
#include "sound/interpolation.h"
#include "spatial/hrtf/hrtf.h"
#include "spatial/output_format.h"
#include "text/words.h"
#include "tracks/key_track.h"

/// The words by which a scene names its choices. The reader, the JSON Schema, the command line and
/// the reports all take them from these tables. A table that only one reader needs is in that
/// reader's file.
namespace earshot::scene {

inline constexpr auto kLayouts = std::to_array<text::Named<spatial::Layout>>({
    {"mono", spatial::Layout::mono},
    {"stereo", spatial::Layout::stereo},
    {"binaural", spatial::Layout::binaural},
    {"quad", spatial::Layout::quad},
    {"5.1", spatial::Layout::surround51},
    {"6.1", spatial::Layout::surround61},
    {"7.1", spatial::Layout::surround71},
    {"7.1.4", spatial::Layout::surround714},
    {"ambix1", spatial::Layout::ambix1},
    {"ambix2", spatial::Layout::ambix2},
    {"ambix3", spatial::Layout::ambix3},
    {"ortf", spatial::Layout::ortf},
    {"ab", spatial::Layout::ab},
});

/// The layout's name in kLayouts. A layout that a scene gives as a list of speakers is "custom",
/// and a list of microphones is "microphones".
inline std::string_view name_of(spatial::Layout layout) {
  if (layout == spatial::Layout::microphones) return "microphones";
  return layout == spatial::Layout::custom ? "custom" : text::name_in(kLayouts, layout);
}

inline constexpr auto kResamplers = std::to_array<text::Named<sound::Interpolation>>({
    {"sinc", sound::Interpolation::sinc},
    {"cubic", sound::Interpolation::cubic},
    {"linear", sound::Interpolation::linear},
    {"sinc_best", sound::Interpolation::sinc_best},
});

inline constexpr auto kBinauralMethods = std::to_array<text::Named<spatial::Binaural>>({
    {"fitted", spatial::Binaural::fitted},
    {"exact", spatial::Binaural::exact},
    {"ambisonic", spatial::Binaural::ambisonic},
});

/// The distance models of OpenAL. The flag says whether the distance is clamped.
inline constexpr auto kModels = std::to_array<text::Named<acoustics::DistanceModel>>({
    {"none", {acoustics::DistanceLaw::none, false}},
    {"inverse", {acoustics::DistanceLaw::inverse, false}},
    {"inverse_clamped", {acoustics::DistanceLaw::inverse, true}},
    {"linear", {acoustics::DistanceLaw::linear, false}},
    {"linear_clamped", {acoustics::DistanceLaw::linear, true}},
    {"exponent", {acoustics::DistanceLaw::exponent, false}},
    {"exponent_clamped", {acoustics::DistanceLaw::exponent, true}},
});

/// How a track (a value that changes over time) is interpolated between its keyframes.
inline constexpr auto kInterpolations = std::to_array<text::Named<tracks::KeyInterpolation>>({
    {"linear", tracks::KeyInterpolation::linear},
    {"step", tracks::KeyInterpolation::step},
    {"spline", tracks::KeyInterpolation::spline},
});

inline constexpr auto kStates = std::to_array<text::Named<al::SourceState>>({
    {"initial", al::SourceState::initial},
    {"playing", al::SourceState::playing},
    {"paused", al::SourceState::paused},
    {"stopped", al::SourceState::stopped},
});

/// The columns of numbers in a trace, which logs what the listener hears of each source. They
/// follow the columns `time` and `source`.
inline constexpr auto kTraceColumns = std::to_array<std::string_view>(
    {"distance", "azimuth", "elevation", "distance_gain", "cone_gain", "gain", "doppler", "delay"});

}  // namespace earshot::scene
