#include "player/duration.h"

#include <fmt/core.h>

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
  while (player.clock() <= limit) {
    player.render(kStride, nullptr);
    if (const auto quiet = engine.context().quiet_from()) return *quiet;
  }
  throw scene::Fault({}, fmt::format("a source still sounds at the limit of {} hours; {}",
                                     scene::kMaxHours, kFix));
}

}  // namespace earshot::player
