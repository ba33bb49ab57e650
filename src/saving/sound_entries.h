#pragma once

#include <array>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "math/frame.h"
#include "scene/json/json_text.h"

/// Reads and edits the `sounds` of a take's scene as text. Each entry there gives a name to some
/// stretches of the take's sound files.
namespace earshot::saving {

struct SoundStretch {
  std::string file;                            ///< as the scene spells it
  std::optional<std::array<Frame, 2>> part{};  ///< the frames [begin, end); empty for all

  friend bool operator==(const SoundStretch&, const SoundStretch&) = default;
};

struct SoundEntry {
  std::string name;
  std::vector<SoundStretch> stretches;
};

/// The entries, in the order of the text. A stretch that is not well formed is left out, as the
/// scene's reader reports those.
std::vector<SoundEntry> sound_entries(const scene::JsonText& scene);

/// Makes the entry `name` mean these stretches, of which there must be some. A new entry gets a
/// line of its own. An existing one keeps its other keys, such as `set`.
void point_sound_entry(scene::JsonText& scene, const std::string& name,
                       std::span<const SoundStretch> stretches);

}  // namespace earshot::saving
