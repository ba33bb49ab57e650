#pragma once

#include "scene/scene.h"

/// What the program of a take set, which is what a value in the take's scene overrides.
namespace earshot::scene {

/// These values stand beside a scene's own, with this before their paths.
inline constexpr std::string_view kGamePrefix = "game.";

/// The path whose value is a hash of the names of the sources that play.
inline constexpr std::string_view kPlayedSourcesPath = "game.played";

/// The values that held while anything played, and that are not the defaults. Their paths are such
/// as `game.sources.source1.gain` and `game.world.doppler_factor`, and `game.defaults.gain` sums up
/// all sources. A number that varied is a range, such as `0.5 to 2`; any other such value is
/// `#varies`.
std::map<std::string, std::string> game_values_of(const Scene& take);

/// Says that the overrides for a source have no effect, as no call plays it.
std::string describe_idle_override(const Source& source);

}  // namespace earshot::scene
