#include "scene/read/space_rules.h"

#include <fmt/format.h>

#include <algorithm>

#include "scene/limits.h"
#include "text/escape.h"

namespace earshot::scene {
namespace {

void turn_delay_on(Scene& scene, Diagnostics& diagnostics) {
  const auto check = [&](Settings& settings, const Location& location) {
    // `distance_delay` is optional, and only an explicit false gets a warning.
    if (settings.distance_delay != false) return;
    diagnostics.warn(location,
                     "`distance_delay` is false, but a room, a ground and microphones turn it on");
    settings.distance_delay = true;
  };
  check(scene.world, {.path = "world"});
  for (Source& source : scene.sources) check(source.settings, source.location);
  for (Event& event : scene.events) check(event.settings, event.location);
  scene.world.distance_delay = true;
}

/// Fills Space::tail_shapes. Sources share a tail (a late reverberation) if their attenuations have
/// the same shape at the distances that late reflections travel.
void choose_tails(Scene& scene, const acoustics::Room& room, Diagnostics& diagnostics) {
  std::vector<acoustics::Attenuation>& shapes = scene.space.tail_shapes;
  // The first tail is always that of the default attenuation, 1/r.
  shapes = {acoustics::Attenuation{}.shape_beyond(1)};
  for (const Source& source : scene.sources) {
    if (!source.is_spatialised()) continue;
    const acoustics::Attenuation shape =
        scene.attenuation_of(source).shape_beyond(room.typical_distance());
    if (std::ranges::count(shapes, shape) > 0) continue;
    if (shapes.size() < kMaxTails || room.has_traced_tail()) {
      shapes.push_back(shape);
    } else {
      diagnostics.warn(
          source.location,
          fmt::format("the room has its {} tails for other distance models, so that of {} "
                      "decays as for `inverse`",
                      kMaxTails, text::backticked(source.name)));
    }
  }
}

void warn_of_dry_sources(const Scene& scene, Diagnostics& diagnostics) {
  for (const Source& source : scene.sources) {
    if (source.all_clips().empty()) continue;
    const bool is_relative = source.settings.initial(al::Attribute::relative) != 0;
    if (source.is_spatialised() && !is_relative) continue;
    diagnostics.warn(source.location,
                     fmt::format("{} {}, so it has no reflections", text::backticked(source.name),
                                 source.is_spatialised() ? "is relative"
                                 : source.clip_of_several_channels() != nullptr
                                     ? "has a sound of several channels"
                                     : "has `spatialize` off"));
  }
}

}  // namespace

void refuse_too_many_paths(const Scene& scene, Diagnostics& diagnostics) {
  const spatial::OutputFormat& output = scene.output.device;
  const std::int64_t ways =
      1 + (scene.space.room ? std::ssize(image_sources(*scene.space.room)) : 0);
  const std::int64_t ears = output.has_microphones() ? output.channels() : 1;
  const std::int64_t sources = scene.count_al_sources();
  const std::int64_t paths = sources * ways * ears;
  if (paths <= kMaxPaths) return;
  diagnostics.error(
      scene.space.location,
      fmt::format(
          "{}{} by {} to {} make {} paths, and the limit is {}; lower `room.order`, or play "
          "sounds in turn on fewer sources",
          text::count_of(sources, "source"),
          sources > std::ssize(scene.sources) ? ", counting each overlapping play," : "",
          text::count_of(ways, "way"),
          output.has_microphones() ? text::count_of(ears, "microphone") : "the listener", paths,
          kMaxPaths));
}

void apply_space_rules(Scene& scene, Diagnostics& diagnostics) {
  if (!scene.needs_delay()) return;
  turn_delay_on(scene, diagnostics);
  refuse_too_many_paths(scene, diagnostics);
  const std::optional<acoustics::Room>& room = scene.space.room;
  if (room && room->has_tail) choose_tails(scene, *room, diagnostics);
  if (room) warn_of_dry_sources(scene, diagnostics);
}

}  // namespace earshot::scene
