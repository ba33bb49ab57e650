#include "scene/source.h"

#include <algorithm>

namespace earshot::scene {

std::vector<const Clips*> Source::clips_at(Frame frame) const {
  auto change = std::ranges::lower_bound(sound_changes, frame, {}, &SoundChange::frame);
  if (change == sound_changes.end() || change->frame != frame)
    return {change == sound_changes.begin() ? &clips : &std::prev(change)->clips};
  std::vector<const Clips*> all;
  for (; change != sound_changes.end() && change->frame == frame; ++change)
    all.push_back(&change->clips);
  return all;
}

std::vector<const Clip*> Source::all_clips() const {
  std::vector<const Clip*> all;
  const auto add = [&](const Clips& some) {
    for (const Clip& clip : some) {
      if (clip.is_read()) all.push_back(&clip);
    }
  };
  add(clips);
  for (const SoundChange& change : sound_changes) add(change.clips);
  return all;
}

const Clip* Source::clip_of_several_channels() const {
  for (const Clip* clip : all_clips()) {
    if (clip->channels() > 1) return clip;
  }
  return nullptr;
}

bool Source::is_spatialised() const {
  return std::ranges::any_of(all_clips(), [](const Clip* clip) { return clip->channels() == 1; });
}

}  // namespace earshot::scene
