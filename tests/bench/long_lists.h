#pragma once

#include <string>

/// Scenes of 10 s that have a list of `count` items, spread evenly over that time. Their sounds are
/// noises of 10 ms.
namespace earshot::bench {

/// One looping source whose gain has that many keys.
std::string scene_of_keys(int count);
/// One looping source whose gain is set by events.
std::string scene_of_events(int count);
/// One source with that many queued sounds, and as many seeks.
std::string scene_of_seeks(int count);
/// Sources that each play the same sound once.
std::string scene_of_one_shots(int count);
/// Sources that each play a sound of their own once, which is defined in place.
std::string scene_of_unnamed_sounds(int count);
/// The same, with the sounds in `sounds`.
std::string scene_of_named_sounds(int count);

}  // namespace earshot::bench
