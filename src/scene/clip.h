#pragma once

#include <algorithm>
#include <vector>

#include "inputs/sound_file.h"
#include "math/frame.h"

namespace earshot::scene {

/// The audio of one play of a source. It is one sound, or a queue of sounds that share a rate and a
/// set of channels.
struct Clip {
  /// Never empty. While a scene is read, a sound that has an error is null.
  std::vector<inputs::Sound> sounds;
  std::vector<int> indices{};  ///< of each of `sounds` in Scene::sounds

  [[nodiscard]] bool is_read() const { return std::ranges::count(sounds, nullptr) == 0; }

  // These three need `is_read`.
  [[nodiscard]] int rate() const { return sounds.front()->rate; }
  [[nodiscard]] int channels() const { return sounds.front()->channels; }
  /// The total length, at the clip's own rate.
  [[nodiscard]] Frame frames() const {
    Frame total = 0;
    for (const inputs::Sound& sound : sounds) total += sound->frames();
    return total;
  }

  /// Clips with the same audio are equal, whatever it is called.
  bool operator==(const Clip& other) const { return sounds == other.sounds; }
};

/// The clips of a source, from which each play draws one. There are several only if the scene lists
/// alternatives under the key `one_of`.
using Clips = std::vector<Clip>;

/// An event's new `sound` or `queue` for a source.
struct SoundChange {
  Frame frame = 0;  ///< of the output
  Clips clips;
};

}  // namespace earshot::scene
