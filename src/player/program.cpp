#include "player/program.h"

#include "player/duration.h"
#include "scene/traps.h"

namespace earshot::player {

std::optional<Program> prepare(std::optional<scene::Scene> scene, scene::Diagnostics& diagnostics) {
  Frame frames = 0;
  if (!scene || !diagnostics.attempt([&] { frames = duration_of(*scene); })) return std::nullopt;
  if (frames == 0)
    diagnostics.warn({}, "the output is empty: nothing sounds, or the duration is 0");
  scene::warn_of_late_events(*scene, frames, diagnostics);
  return Program{std::move(*scene), frames};
}

}  // namespace earshot::player
