#include "scene/read/versions.h"

#include <fmt/format.h>

#include <cmath>
#include <vector>

namespace earshot::scene {
namespace {

/// For each source, whether it has a `position`: from the start, or from an event.
std::vector<bool> find_positioned_sources(const Scene& scene) {
  std::vector<bool> positioned;
  positioned.reserve(scene.sources.size());
  for (const Source& source : scene.sources)
    positioned.push_back(source.settings.find(al::Attribute::position) != nullptr);
  for (const Event& event : scene.events) {
    if (event.settings.find(al::Attribute::position) == nullptr) continue;
    for (const int index : event.sources) positioned[index] = true;
  }
  return positioned;
}

}  // namespace

// This runs before the root's keys are checked, as a later version may have keys that are unknown.
VersionDefaults read_version(const Field& root) {
  constexpr auto kNewest = static_cast<double>(kVersions.size());
  double version = 1;
  for (const auto& [key, field] : root.members()) {
    if (!text::equal_ignoring_case(text::trim(key), "version")) continue;
    version = field.number();
    if (version >= 1 && version <= kNewest && version == std::floor(version)) continue;
    field.fail(fmt::format("this Earshot reads scene versions 1 to {}, not {}{}", kNewest, version,
                           version > kNewest ? "; upgrade it" : ""));
  }
  return kVersions[static_cast<std::size_t>(version) - 1];
}

void set_default_speed(const VersionDefaults& defaults, const Field& unit, Settings& world) {
  using al::Attribute;
  if (!defaults.is_speed_in_meters || world.find(Attribute::speed_of_sound) != nullptr) return;
  const double speed =
      al::info(Attribute::speed_of_sound).initial.x / world.initial(Attribute::meters_per_unit);
  if (!al::accepts(Attribute::speed_of_sound, {speed}))
    unit.fail("the unit is too small to give the speed of sound in; set `speed_of_sound`");
  world.assign(Attribute::speed_of_sound, tracks::Track(speed));
}

void set_defaults_of_placed_sources(const VersionDefaults& defaults, Scene& scene) {
  if (!scene.space.room) return;
  const std::vector<bool> positioned = find_positioned_sources(scene);
  for (std::size_t index = 0; index < positioned.size(); ++index) {
    Settings& settings = scene.sources[index].settings;
    if (!positioned[index] || settings.initial(al::Attribute::relative) != 0) continue;
    if (defaults.placed_model && settings.model == nullptr && scene.world.model == nullptr) {
      settings.model = al::find_model(al::token_of(*defaults.placed_model, /*delayed=*/false));
      settings.has_default_model = true;
    }
    if (defaults.placed_max_gain && settings.find(al::Attribute::max_gain) == nullptr) {
      settings.assign(al::Attribute::max_gain, tracks::Track(*defaults.placed_max_gain));
      settings.has_default_max_gain = true;
    }
  }
}

}  // namespace earshot::scene
