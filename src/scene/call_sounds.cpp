#include "scene/call_sounds.h"

#include "inputs/paged_sound.h"

namespace earshot::scene {

int FileSounds::name(Frame begin, Frame end, int sound) {
  const auto next = stretches_.upper_bound(begin);
  if (next != stretches_.end() && next->second.begin < end) return next->second.sound;
  stretches_.emplace(end, Stretch{begin, sound});
  return kNoSound;
}

int FileSounds::sound_of(const SoundPart& part) const {
  const Frame middle = part.begin + part.frames() / 2;
  const auto next = stretches_.upper_bound(middle);
  return next != stretches_.end() && next->second.begin <= middle ? next->second.sound : unnamed;
}

std::size_t CallSounds::Kept::cost() const {
  // A part of a file is a stream's buffer, which is seldom played twice. So a part counts several
  // times its size, and fewer parts stay in the cache.
  constexpr std::size_t kPartWeight = 8;
  constexpr std::size_t kOverhead = 256;
  // A long sound is read from its `store` a page at a time, so its length says nothing of its
  // memory.
  if (sound->store) return inputs::kMostSamplesHeld / 4;
  return (sound->planes.size() + kOverhead) * (part.is_whole ? 1 : kPartWeight);
}

SoundPart CallSounds::add(inputs::SoundFile file, SoundPart part, const inputs::Sound& first) {
  part.file = static_cast<int>(files_.size());
  files_.push_back({std::move(file), {first->rate, first->channel_set()}});
  keep(part, first);
  return part;
}

/// Adds an entry to the cache, and drops the least recently used entries while the cache is too
/// large.
void CallSounds::keep(const SoundPart& part, const inputs::Sound& sound) const {
  constexpr std::size_t kMostCost = std::size_t{1} << 24;
  kept_.push_front({part, sound});
  kept_by_part_[part] = kept_.begin();
  for (kept_cost_ += kept_.front().cost(); kept_cost_ > kMostCost && kept_.size() > 1;
       kept_.pop_back()) {
    kept_cost_ -= kept_.back().cost();
    kept_by_part_.erase(kept_.back().part);
  }
}

inputs::Sound CallSounds::load(const SoundPart& part) const {
  const std::lock_guard lock(mutex_);
  if (const auto known = kept_by_part_.find(part); known != kept_by_part_.end()) {
    kept_.splice(kept_.begin(), kept_, known->second);
  } else {
    inputs::SoundFile file = files_[part.file].file;
    file.part = part.is_whole ? std::nullopt : std::optional(std::array{part.begin, part.end});
    keep(part, inputs::decode(file).sound);
  }
  return kept_.front().sound;
}

}  // namespace earshot::scene
