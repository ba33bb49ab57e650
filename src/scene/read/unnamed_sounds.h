#pragma once

#include <map>
#include <memory_resource>
#include <string>
#include <utility>

#include "scene/json/meaning.h"
#include "scene/sound_queue.h"
#include "sound/samples.h"

namespace earshot::scene {

/// The sounds that a scene defines in place. Definitions with the same meaning are one sound.
/// Spelling out a meaning is slow, so that waits until a second definition gives the same samples.
class UnnamedSounds {
 public:
  explicit UnnamedSounds(std::pmr::memory_resource* memory)
      : by_samples_(memory), by_meaning_(memory) {}

  /// The sound's index in Scene::sounds. For a new sound it is kNoSound, and the caller sets it.
  /// `definition` must last until the last call.
  int& index_of(const Json& definition, const sound::Samples& samples) {
    const auto [entry, is_new] = by_samples_.try_emplace(&samples, First{&definition});
    First& first = entry->second;
    if (is_new) return first.index;
    if (const Json* unspelled = std::exchange(first.definition, nullptr))
      by_meaning_.emplace(meaning_of(*unspelled), first.index);
    return by_meaning_.emplace(meaning_of(definition), kNoSound).first->second;
  }

 private:
  /// The first definition that gave some samples.
  struct First {
    const Json* definition;  ///< null once it is in `by_meaning_`
    int index = kNoSound;
  };

  std::pmr::map<const sound::Samples*, First> by_samples_;
  std::pmr::map<std::pmr::string, int> by_meaning_;
};

}  // namespace earshot::scene
