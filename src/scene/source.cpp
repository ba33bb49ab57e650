#include "scene/source.h"

#include <algorithm>

namespace earshot::scene {
namespace {

// Two values of al::Attribute::spatialize. The third places only mono sounds.
constexpr double kNeverPlaced = 0;
constexpr double kAlwaysPlaced = 1;

/// Whether a clip of several channels may be placed. An ambisonic sound field never is.
bool may_place_channels(const Source& source, const Clip& clip) {
  return clip.sounds.front()->mask != sound::kMaskField &&
         (source.has_spatialize_event ||
          source.settings.initial(al::Attribute::spatialize) == kAlwaysPlaced);
}

}  // namespace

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
    if (clip->channels() > 1 && !may_place_channels(*this, *clip)) return clip;
  }
  return nullptr;
}

bool Source::is_spatialised() const {
  if (settings.initial(al::Attribute::spatialize) == kNeverPlaced && !has_spatialize_event)
    return false;
  return std::ranges::any_of(all_clips(), [this](const Clip* clip) {
    return clip->channels() == 1 || may_place_channels(*this, *clip);
  });
}

}  // namespace earshot::scene
