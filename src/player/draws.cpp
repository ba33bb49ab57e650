#include "player/draws.h"

#include <algorithm>

#include "math/portable.h"

namespace earshot::player {
namespace {

/// Any of the clips but `avoided`, which may be null, with equal chances. If all the clips equal
/// `avoided`, it returns the first.
const scene::Clip& draw_clip(const scene::Clips& clips, const scene::Clip* avoided,
                             Random& random) {
  const auto is_allowed = [avoided](const scene::Clip& clip) {
    return avoided == nullptr || clip != *avoided;
  };
  const auto allowed = static_cast<int>(std::ranges::count_if(clips, is_allowed));
  int place = random.below(std::max(allowed, 1));
  for (const scene::Clip& clip : clips) {
    if (is_allowed(clip) && place-- == 0) return clip;
  }
  return clips.front();
}

/// A factor whose logarithm is uniform, so that it is even in decibels and in octaves.
double draw_factor(const scene::Variation::Range& range, Random& random) {
  return range.low * portable::pow(range.high / range.low, random.between(0, 1));
}

}  // namespace

Draws::Draws(const scene::Source& source)
    : variation_(source.variation), stream_(Random::of_name(source.variation.seed, source.name)) {}

Draw Draws::next(const scene::Clips& clips) {
  Random random(stream_.skipped(plays_++).next());
  last_clip_ = &draw_clip(clips, last_clip_, random);
  const double pitch = draw_factor(variation_.pitch, random);
  return {last_clip_, pitch, draw_factor(variation_.gain, random)};
}

}  // namespace earshot::player
