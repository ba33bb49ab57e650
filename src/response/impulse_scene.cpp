#include "response/impulse_scene.h"

#include <algorithm>
#include <utility>

#include "al/attributes.h"
#include "sound/samples.h"
#include "tracks/track.h"

namespace earshot::response {
namespace {

void apply_settings(const scene::Settings& change, scene::Settings& settings) {
  for (const auto& [attribute, track] : change.assignments) settings.assign(attribute, track);
  if (change.model != nullptr) {
    settings.model = change.model;
    settings.has_default_model = false;
  }
  if (change.distance_delay) settings.distance_delay = change.distance_delay;
}

/// Carries out the events that set values up to `frame`, and removes all events.
void apply_events(Frame frame, scene::Scene& alone) {
  std::ranges::stable_sort(alone.events, {}, &scene::Event::frame);
  for (const scene::Event& event : std::exchange(alone.events, {})) {
    if (event.frame > frame) break;
    if (event.effect_change) {
      event.effect_change->apply_to(alone.effects[event.effect_change->effect]);
    } else {
      apply_settings(event.settings, event.target == al::kSource ? alone.sources.front().settings
                                     : event.target == al::kListener ? alone.listener
                                                                     : alone.world);
    }
  }
  scene::Settings& own = alone.sources.front().settings;
  if (own.has_default_model && alone.world.model != nullptr) own.model = nullptr;
}

/// Replaces each track by its value at `seconds`.
void freeze(double seconds, scene::Settings& settings) {
  // A key's time and a frame's may differ by rounding, and a jump at that frame must still count.
  constexpr double kRoundingSeconds = 1e-10;
  std::erase_if(settings.assignments, [](const scene::Assignment& assignment) {
    return assignment.attribute == al::Attribute::velocity ||
           assignment.attribute == al::Attribute::pitch ||
           assignment.attribute == al::Attribute::looping;
  });
  settings.offset.reset();
  for (auto& [attribute, track] : settings.assignments) {
    const al::Setting setting = track.piece_at(seconds + kRoundingSeconds).setting;
    track = tracks::Track(setting);
    if (!setting.automation || setting.curve() != nullptr) continue;
    // A spline can overshoot the attribute's range, to which the engine would hold it.
    const al::AttributeInfo& info = al::info(attribute);
    Vec3 value = setting.at(seconds).value;
    value.x = std::clamp(value.x, info.min, info.max);
    track = tracks::Track(value);
  }
}

/// A room has a shared tail for each way in which its sources' gains fall with distance. Making one
/// is slow, so this keeps only the one that the source feeds.
void keep_own_tail(scene::Scene& alone) {
  std::vector<acoustics::Attenuation>& shapes = alone.space.tail_shapes;
  if (shapes.size() < 2 || alone.space.room->has_traced_tail()) return;
  const acoustics::Attenuation own = alone.attenuation_of(alone.sources.front())
                                         .shape_beyond(alone.space.room->typical_distance());
  if (std::ranges::count(shapes, own) > 0) shapes.front() = own;
  shapes.resize(1);
}

}  // namespace

scene::Scene impulse_scene(scene::Scene alone, Frame frame) {
  const int rate = alone.output.device.rate;
  apply_events(frame, alone);
  scene::Source& source = alone.sources.front();
  for (scene::Settings* settings : {&source.settings, &alone.listener})
    freeze(static_cast<double>(frame) / rate, *settings);
  source.clips = {
      {{std::make_shared<sound::Samples>(sound::Samples{rate, 1, {1.0F}})}, {scene::kNoSound}}};
  source.sound_changes.clear();
  source.captures = false;
  source.variation = {};
  source.overlaps = false;
  source.pool_size = 1;
  source.starts = scene::Starts(std::vector<Frame>{0});
  source.stop.reset();
  keep_own_tail(alone);
  return alone;
}

void remove_effects_and_output_gains(scene::Scene& impulse) {
  impulse.effects.clear();
  impulse.listener.assign(al::Attribute::gain, tracks::Track(1.0));
  std::erase_if(impulse.sources.front().settings.assignments,
                [](const scene::Assignment& assignment) {
                  return assignment.attribute >= al::Attribute::first_send ||
                         assignment.attribute == al::Attribute::fader;
                });
}

}  // namespace earshot::response
