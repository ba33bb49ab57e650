#include "scene/call_sounds.h"

#include <algorithm>
#include <iterator>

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

/// Adds an entry to the cache, and drops entries while the cache is too large. Parts of files go
/// before whole files, or else a stream would keep pushing out sounds that the game plays again.
/// Within each kind, the least recently used goes first.
void CallSounds::keep(const SoundPart& part, const inputs::Sound& sound) const {
  constexpr std::size_t kMostCost = std::size_t{1} << 24;
  // Parts among this many of the newest entries do not go first, as a second player may want them.
  constexpr std::ptrdiff_t kRecent = 64;
  kept_.push_front({part, sound});
  kept_by_part_[part] = kept_.begin();
  kept_cost_ += kept_.front().cost();
  while (kept_cost_ > kMostCost && kept_.size() > 1) {
    const auto recent = std::prev(kept_.rend(), std::min(kRecent, std::ssize(kept_)));
    const auto old_part =
        std::find_if(kept_.rbegin(), recent, [](const Kept& kept) { return !kept.part.is_whole; });
    const auto dropped = std::prev(old_part != recent ? old_part.base() : kept_.end());
    kept_cost_ -= dropped->cost();
    kept_by_part_.erase(dropped->part);
    kept_.erase(dropped);
  }
}

inputs::Sound CallSounds::load(const SoundPart& part) const {
  std::unique_lock lock(mutex_);
  if (!kept_by_part_.contains(part)) {
    // Decoding is slow, so other threads may use the cache meanwhile, and even add this part.
    lock.unlock();
    inputs::SoundFile file = files_[part.file].file;
    file.part = part.is_whole ? std::nullopt : std::optional(std::array{part.begin, part.end});
    const inputs::Sound sound = inputs::decode(file).sound;
    lock.lock();
    if (!kept_by_part_.contains(part)) keep(part, sound);
  }
  kept_.splice(kept_.begin(), kept_, kept_by_part_.at(part));
  return kept_.front().sound;
}

}  // namespace earshot::scene
