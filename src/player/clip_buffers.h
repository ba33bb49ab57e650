#pragma once

#include <unordered_map>
#include <vector>

#include "player/al_implementation.h"
#include "scene/clip.h"

namespace earshot::player {

/// Keeps one AL buffer for each distinct sound of a scene.
class ClipBuffers {
 public:
  explicit ClipBuffers(AlImplementation& openal) : openal_(openal) {}

  /// The buffers of a clip's sounds, in order. Creates those that do not exist yet.
  std::vector<al::BufferName> of(const scene::Clip& clip) {
    std::vector<al::BufferName> queue;
    for (const inputs::Sound& sound : clip.sounds) {
      const auto [entry, is_new] = buffers_.try_emplace(sound.get());
      if (is_new) entry->second = openal_.create_buffer(sound);
      queue.push_back(entry->second);
    }
    return queue;
  }

 private:
  AlImplementation& openal_;
  std::unordered_map<const sound::Samples*, al::BufferName> buffers_;
};

}  // namespace earshot::player
