#include "preflight/prepared_scene.h"

#include "preflight/containment.h"
#include "preflight/duration.h"
#include "preflight/expectation_warnings.h"
#include "preflight/room_warnings.h"
#include "preflight/tuned_streams.h"
#include "scene/read/traps.h"

namespace earshot::preflight {

std::optional<PreparedScene> prepare(std::optional<scene::Scene> scene,
                                     scene::Diagnostics& diagnostics) {
  Frame frames = 0;
  if (!scene || !diagnostics.attempt([&] { frames = duration_of(*scene); })) return std::nullopt;
  if (frames == 0)
    diagnostics.warn({}, "the output is empty: nothing sounds, or the duration is 0");
  scene::warn_of_late_events(*scene, frames, diagnostics);
  feed_tuned_streams(*scene, frames, diagnostics);
  PreparedScene prepared{std::move(*scene), frames};
  warn_of_useless_expectations(prepared, diagnostics);
  const int errors = diagnostics.errors();
  check_containment(prepared, diagnostics);
  warn_of_inconsistent_paths(prepared, diagnostics);
  return diagnostics.errors() == errors ? std::optional(std::move(prepared)) : std::nullopt;
}

}  // namespace earshot::preflight
