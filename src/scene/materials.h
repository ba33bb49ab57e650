#pragma once

#include "math/octaves.h"
#include "text/words.h"

namespace earshot::scene {

/// The materials that a room's walls can name, with the share of energy that each absorbs in the
/// octaves from 125 to 4000 Hz. After Vorländer, Auralization (2008), as tabulated by
/// pyroomacoustics.
inline constexpr auto kMaterials = std::to_array<text::Named<Octaves>>({
    {"concrete", {0.02, 0.03, 0.03, 0.03, 0.04, 0.07}},
    {"brick", {0.01, 0.02, 0.02, 0.03, 0.03, 0.04}},
    {"tiles", {0.01, 0.01, 0.01, 0.02, 0.02, 0.02}},
    {"plasterboard", {0.15, 0.10, 0.06, 0.04, 0.04, 0.05}},
    {"glass", {0.10, 0.05, 0.04, 0.03, 0.03, 0.03}},
    {"wood", {0.18, 0.12, 0.10, 0.09, 0.08, 0.07}},
    {"carpet", {0.07, 0.31, 0.49, 0.81, 0.66, 0.54}},
    {"curtain", {0.05, 0.12, 0.35, 0.45, 0.38, 0.36}},
    {"ceiling_tile", {0.49, 0.53, 0.53, 0.75, 0.92, 0.99}},
    {"rockwool", {0.22, 0.60, 0.92, 0.90, 0.88, 0.88}},
});

/// The names of a room's walls, in the order of acoustics::Room::absorption.
inline constexpr auto kWalls =
    std::to_array<std::string_view>({"left", "right", "floor", "ceiling", "front", "back"});

}  // namespace earshot::scene
