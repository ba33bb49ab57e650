#include "preflight/prepared_scene.h"

#include "preflight/bus_faders.h"
#include "preflight/containment.h"
#include "preflight/duration.h"
#include "preflight/expectation_warnings.h"
#include "preflight/overlaps.h"
#include "preflight/play_warnings.h"
#include "preflight/room_warnings.h"
#include "preflight/tail_cost.h"
#include "preflight/tuned_streams.h"
#include "scene/late_events.h"

namespace earshot::preflight {

std::optional<PreparedScene> prepare(std::optional<scene::Scene> scene,
                                     scene::Diagnostics& diagnostics,
                                     const Cancellation& cancellation) {
  if (!scene) return std::nullopt;
  const int errors = diagnostics.errors();
  size_pools(*scene, diagnostics, cancellation);
  Frame frames = 0;
  if (diagnostics.errors() > errors ||
      !diagnostics.attempt([&] { frames = duration_of(*scene, cancellation); }))
    return std::nullopt;
  if (frames == 0)
    diagnostics.warn({}, "the output is empty: nothing sounds, or the duration is 0");
  scene::warn_of_late_events(*scene, frames, diagnostics);
  feed_tuned_streams(*scene, frames, diagnostics, cancellation);
  set_bus_faders(*scene, frames, cancellation);
  PreparedScene prepared{std::move(*scene), frames};
  warn_of_useless_expectations(prepared, diagnostics);
  const player::Timelines timelines(prepared.scene);
  check_containment(prepared, timelines, diagnostics, cancellation);
  warn_of_inconsistent_paths(prepared, timelines, diagnostics, cancellation);
  warn_of_costly_tails(prepared, timelines, diagnostics);
  warn_of_surprising_plays(prepared, timelines, diagnostics);
  return diagnostics.errors() == errors ? std::optional(std::move(prepared)) : std::nullopt;
}

}  // namespace earshot::preflight
