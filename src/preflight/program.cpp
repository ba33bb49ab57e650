#include "preflight/program.h"

#include "preflight/containment.h"
#include "preflight/duration.h"
#include "preflight/expectation_traps.h"
#include "preflight/room_traps.h"
#include "preflight/tuned_streams.h"
#include "scene/read/traps.h"

namespace earshot::preflight {

std::optional<Program> prepare(std::optional<scene::Scene> scene, scene::Diagnostics& diagnostics) {
  Frame frames = 0;
  if (!scene || !diagnostics.attempt([&] { frames = duration_of(*scene); })) return std::nullopt;
  if (frames == 0)
    diagnostics.warn({}, "the output is empty: nothing sounds, or the duration is 0");
  scene::warn_of_late_events(*scene, frames, diagnostics);
  feed_tuned_streams(*scene, frames, diagnostics);
  Program program{std::move(*scene), frames};
  warn_of_expectation_traps(program, diagnostics);
  const int errors = diagnostics.errors();
  check_containment(program, diagnostics);
  warn_of_room_traps(program, diagnostics);
  return diagnostics.errors() == errors ? std::optional(std::move(program)) : std::nullopt;
}

}  // namespace earshot::preflight
