#include "output/mute_switches.h"

#include <algorithm>

#include "mixer/segments.h"
#include "tracks/scaled.h"

namespace earshot::output {

double MuteSwitches::Fade::at(double seconds) const {
  if (seconds >= end) return to;
  if (seconds <= begin) return from;
  const double share = (seconds - begin) / (end - begin);
  return from + (to - from) * share * share * (3 - 2 * share);  // a smoothstep
}

MuteSwitches::MuteSwitches(scene::Scene& scene) : rate_(scene.output.device.rate) {
  for (scene::Source& source : scene.sources) {
    const tracks::Track* fader = source.settings.find(al::Attribute::fader);
    const auto fade = fades_.emplace_back(std::make_shared<Fade>());
    source.settings.assign(al::Attribute::fader,
                           tracks::scaled(fader != nullptr ? *fader : tracks::Track(1.0),
                                          [fade](double seconds) { return fade->at(seconds); }));
  }
}

void MuteSwitches::turn_on_only(std::span<const int> sources, Frame clock, Frame fade_frames) {
  // The engine has already planned the gains up to the end of the present tick (64 frames), so the
  // fade begins there.
  const Frame first = (clock + mixer::kTick - 1) / mixer::kTick * mixer::kTick;
  const double begin = static_cast<double>(first) / rate_;
  const double end = static_cast<double>(first + fade_frames) / rate_;
  for (int index = 0; index < std::ssize(fades_); ++index) {
    Fade& fade = *fades_[index];
    const double gain = std::ranges::binary_search(sources, index) ? 1 : 0;
    if (gain != fade.to) fade = {fade.at(begin), gain, begin, end};
  }
}

}  // namespace earshot::output
