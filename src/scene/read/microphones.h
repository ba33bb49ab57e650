#pragma once

#include <array>
#include <numbers>

#include "scene/read/reading.h"

/// Reads an output layout of microphones, which move with the listener.
namespace earshot::scene {

/// Polar patterns. Each value is the `a` in the pattern's gain, `a + (1 - a) cos(angle)`. A
/// supercardioid has the highest ratio of energy from the front to energy from the back.
inline constexpr auto kPatterns = std::to_array<text::Named<double>>({
    {"omni", 1},
    {"cardioid", 0.5},
    {"supercardioid", (std::numbers::sqrt3 - 1) / 2},
    {"hypercardioid", 0.25},
    {"figure8", 0},
});

/// A layout's `microphones`: a list, or the name of a preset. Throws Fault.
void read_microphones(const Field& field, spatial::OutputFormat& device);

/// Fills in the microphones of the presets `ortf` and `ab`. Their spacing is fixed in metres, so
/// this must wait until `world` has given the scene's unit of length.
void place_preset_microphones(Scene& scene);

}  // namespace earshot::scene
