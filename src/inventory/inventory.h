// What `earshot info` tells of a scene: how each sound is played, and what looks like a mistake.

#pragma once

#include <string>
#include <vector>

#include "inventory/mix_peak.h"
#include "inventory/sound_use.h"

namespace earshot::inventory {

struct Finding {
  std::string_view kind;     ///< `not_placed`, `inaudible`, `not_attenuated` or `clipping`
  std::optional<int> sound;  ///< an index into Scene::sounds; empty if it is about the mix
  std::string message;       ///< a sentence whose subject is left out: the sound, or the mix
};

struct Inventory {
  std::vector<SoundUse> uses;  ///< one for each of Scene::sounds
  /// Indices into `uses`: the sounds in the order of their first plays, and then the unplayed ones.
  std::vector<int> order;
  MixPeak mix;
  std::vector<Finding> findings;  ///< by kind, and then in `order`
};

/// Throws Cancelled if that is requested through `execution`.
Inventory take_inventory(const preflight::PreparedScene& prepared,
                         const mixer::Execution& execution);

}  // namespace earshot::inventory
