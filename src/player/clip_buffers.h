#pragma once

#include <map>
#include <utility>
#include <vector>

#include "player/al_implementation.h"
#include "player/muted_sound.h"

namespace earshot::player {

/// Keeps one AL buffer for each distinct sound of a scene, and a silent one for each that is muted.
class ClipBuffers {
 public:
  explicit ClipBuffers(AlImplementation& openal) : openal_(openal) {}

  /// The buffers of a clip's sounds, in order, as `source` plays them. Creates those that do not
  /// exist yet.
  std::vector<al::BufferName> of(const scene::Clip& clip, const scene::Source& source) {
    std::vector<al::BufferName> queue;
    for (std::size_t i = 0; i < clip.sounds.size(); ++i) {
      const inputs::Sound& sound = clip.sounds[i];
      const scene::SoundSpan span{sound->frames(), clip.indices[i]};
      const auto [entry, is_new] = buffers_.try_emplace({sound.get(), source.mutes(span.sound)});
      if (is_new) entry->second = openal_.create_buffer(with_mutes(sound, {&span, 1}, source));
      queue.push_back(entry->second);
    }
    return queue;
  }

 private:
  AlImplementation& openal_;
  /// By the samples, and by whether they are muted.
  std::map<std::pair<const sound::Samples*, bool>, al::BufferName> buffers_;
};

}  // namespace earshot::player
