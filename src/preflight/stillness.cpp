#include "preflight/stillness.h"

#include <algorithm>

namespace earshot::preflight {
namespace {

using al::Attribute;

/// Whether a change of the attribute leaves the response as it is. Such an attribute acts on the
/// sound before the convolution, on the result after it, or only on the sends to effects.
bool is_outside_response(Attribute attribute) {
  using enum Attribute;
  return attribute == gain || attribute == looping || attribute == fader ||
         attribute == room_rolloff_factor || attribute >= first_send;
}

/// Whether the settings that an object starts with keep its geometry as it is.
bool starts_still(const scene::Settings& settings) {
  return std::ranges::all_of(settings.assignments, [](const scene::Assignment& assignment) {
    const auto& [attribute, track] = assignment;
    // A velocity gives each path a Doppler shift of its own. So does a change of pitch, in effect,
    // as each path takes it at ticks of its own.
    if (attribute == Attribute::velocity || attribute == Attribute::relative)
      return track.constant() == Vec3{};
    if (attribute == Attribute::spatialize) return track.constant() != Vec3{};
    return is_outside_response(attribute) || attribute == Attribute::distance_curve ||
           track.constant().has_value();
  });
}

bool stays_still(const scene::Event& event) {
  return event.settings.model == nullptr &&
         (event.target != al::kSource || event.settings.find(Attribute::gain) == nullptr) &&
         std::ranges::all_of(event.settings.assignments, is_outside_response,
                             &scene::Assignment::attribute);
}

}  // namespace

bool may_convolve(const scene::Scene& scene) {
  return scene.output.still_sources == scene::StillSources::convolved && scene.space.room &&
         scene.space.room->is_closed() && !scene.calls && starts_still(scene.listener) &&
         std::ranges::all_of(scene.events, [](const scene::Event& event) {
           return event.target == al::kSource || stays_still(event);
         });
}

bool is_still(const scene::Scene& alone) {
  const scene::Source& source = alone.sources.front();
  // Even with `spatialize`, a sound of several channels is not a mono one near the listener.
  const auto is_mono = [](const scene::Clip* clip) { return clip->channels() == 1; };
  return !source.captures && std::ranges::all_of(source.all_clips(), is_mono) &&
         starts_still(source.settings) && std::ranges::all_of(alone.events, stays_still);
}

}  // namespace earshot::preflight
