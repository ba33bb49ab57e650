#pragma once

#include <string>
#include <vector>

#include "scene/diagnostics.h"
#include "tracks/ducking.h"
#include "tracks/track.h"

namespace earshot::scene {

/// Lowers a bus while a source of some other bus is heard to play.
struct Duck {
  Location location;
  std::vector<std::string> by;  ///< the names of the buses whose sources cause the duck
  tracks::DuckShape shape;
};

/// One of a scene's `buses`: a named group of sources that share a gain. Nothing is mixed on a bus.
/// Instead, before a render, each source on the bus is given the bus's gain times the gains of its
/// ducks, as the setting al::Attribute::fader.
struct Bus {
  std::string name;
  Location location;
  tracks::Track gain{al::Setting(1.0)};
  std::vector<Duck> ducks{};  ///< their gains multiply
};

}  // namespace earshot::scene
