#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "scene/scene.h"

/// A take is a recording of the OpenAL calls of a program, typically a game. This file summarises
/// the values that those calls set. `earshot verify` compares two summaries to tell what the
/// program does differently.
namespace earshot::scene {

/// The prefix of the key path of each value that the program set. Scene::values has these beside
/// the scene's own values.
inline constexpr std::string_view kGamePrefix = "game.";

/// The path whose value is a hash of the names of the sources that play.
inline constexpr std::string_view kPlayedSourcesPath = "game.played";

/// A named sound that plays has the value `true` at `game.sounds.NAME` and this suffix.
inline constexpr std::string_view kPlayedSoundSuffix = ".played";

/// The values that were in force while anything played, and that are not the defaults. They have
/// paths such as `game.sources.source1.gain` and `game.world.doppler_factor`. A path such as
/// `game.defaults.gain` covers all sources together, and `game.sounds.engine.set.gain` all plays of
/// a named sound. A number that varied is given as a range, such as `0.5 to 2`. Any other kind of
/// value that varied is `#varies`. An effect's numbers, such as `game.effects.slot1.decay_time`,
/// are all given, defaults too.
std::map<std::string, std::string> game_values_of(const Scene& take);

/// The warning that a scene's values for a source have no effect, as no call plays that source.
std::string describe_idle_override(const Source& source);

/// The entries of a take's `sounds` that no call plays.
std::vector<const Sound*> unplayed_names(const Scene& take);

/// The message that these entries of a take's `sounds`, one or more, apply to nothing.
std::string describe_unplayed_names(const std::vector<const Sound*>& sounds);

}  // namespace earshot::scene
