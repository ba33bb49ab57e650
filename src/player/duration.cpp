#include "player/duration.h"

#include <fmt/core.h>

#include <algorithm>

#include "player/own_engine.h"
#include "player/player.h"
#include "scene/limits.h"
#include "text/escape.h"

namespace earshot::player {
namespace {

constexpr std::string_view kFix = "set `output.duration`, pass --duration, or give it a `stop`";

/// With no command to come, a source that is playing and looping does so for ever.
void refuse_endless_loops(const scene::Scene& scene, const Player& player, OwnEngine& engine) {
  for (int index = 0; index < std::ssize(scene.sources); ++index) {
    const al::SourceName name = player.name_of(index);
    if (engine.state(name) != al::SourceState::playing ||
        engine.context().get_source(name, al::Attribute::looping) == Vec3{}) {
      continue;
    }
    const scene::Source& source = scene.sources[index];
    throw scene::Fault(source.location,
                       fmt::format("{} loops and never ends, so the scene needs a duration; {}",
                                   text::backticked(source.name), kFix));
  }
}

bool is_constant(const scene::Settings& settings) {
  return std::ranges::all_of(settings.assignments, [](const scene::Assignment& entry) {
    return entry.track.constant().has_value();
  });
}

/// Where nothing moves, playback speeds stay as they are, and the end is known without playing to
/// it.
bool ends_too_late(const scene::Scene& scene, const Player& player, OwnEngine& engine) {
  if (!is_constant(scene.listener) ||
      !std::ranges::all_of(scene.events, is_constant, &scene::Event::settings))
    return false;
  return std::ranges::any_of(engine.observe(), [&](const al::Observation& observation) {
    const scene::Source& source = scene.sources[static_cast<int>(observation.source) - 1];
    const al::SourceStatus status =
        engine.context().status(observation.source).value_or(al::SourceStatus{});
    double left = -status.second_offset;
    for (const scene::Sound& sound : source.sounds)
      left += static_cast<double>(sound->frames()) / sound->rate;
    const double end = static_cast<double>(player.clock()) / scene.output.device.rate +
                       left / (observation.heard.pitch * observation.heard.doppler);
    // With delay, a change of pitch may still be on its way.
    return status.state == al::SourceState::playing && observation.heard.delay == 0 &&
           is_constant(source.settings) && end > scene::kMaxSeconds;
  });
}

}  // namespace

Frame duration_of(const scene::Scene& scene) {
  if (scene.output.duration) return *scene.output.duration;
  constexpr Frame kStride = 8192;
  const auto limit = static_cast<Frame>(scene::kMaxSeconds) * scene.output.device.rate;
  OwnEngine engine(scene.output.device);
  Player player(scene, engine);
  player.render(player.last_command(), nullptr);
  player.give_due_commands();
  refuse_endless_loops(scene, player, engine);
  player.render(1, nullptr);
  const bool hopeless = ends_too_late(scene, player, engine);
  while (!hopeless && player.clock() <= limit) {
    player.render(kStride, nullptr);
    if (const auto quiet = engine.context().quiet_from()) return *quiet;
  }
  throw scene::Fault({}, fmt::format("a source still sounds at the limit of {} hours; {}",
                                     scene::kMaxHours, kFix));
}

}  // namespace earshot::player
