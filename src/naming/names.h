#pragma once

#include <optional>
#include <string>

#include "naming/matching.h"

namespace earshot::naming {

/// The name for a game's file: its stem, as in `death1`. If other sounds of the game have that
/// stem, then as many of its folders come first as tell it from them, as in `sarge_death1`. So the
/// name does not depend on which sounds a take happens to play.
std::string name_of(int file, const Catalog& catalog);

/// The file after which a match is named: the one with the shortest path, of files that are copies
/// or that would give the same name. Empty if there is no file, or if choosing would be a guess.
std::optional<int> namesake(const Match& match, const Catalog& catalog);

}  // namespace earshot::naming
