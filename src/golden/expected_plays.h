// Follows the plays of the sounds that a scene's `expect` entries name.

#pragma once

#include <string>
#include <vector>

#include "preflight/prepared_scene.h"

namespace earshot::golden {

/// What all the plays of an entry's sound have to say to that entry.
struct PlaysFound {
  Frame first_start = kNever;  ///< when the sound is first heard to play
  /// For an attenuation: of the distance gains at the entry's distance, the one that is furthest
  /// from the entry's value.
  double gain = 0;
  std::string origin;  ///< the earliest play that gave `gain`, with its settings
};

/// One result for each of `entries`, from a single silent run. Only an attenuation and a sound's
/// state get theirs filled in. With no such entry, nothing is played.
std::vector<PlaysFound> follow_expected_plays(const std::vector<scene::Expectation>& entries,
                                              const preflight::PreparedScene& prepared,
                                              const Cancellation& cancellation);

}  // namespace earshot::golden
