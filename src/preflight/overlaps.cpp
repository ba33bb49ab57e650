#include "preflight/overlaps.h"

#include <fmt/format.h>

#include <algorithm>

#include "player/agenda.h"
#include "player/own_al.h"
#include "player/player.h"
#include "scene/limits.h"
#include "scene/part.h"
#include "scene/read/space_rules.h"
#include "text/escape.h"

namespace earshot::preflight {
namespace {

/// The size that a source's pool needs, and the first frame at which it does.
struct PoolNeed {
  int size = 1;
  Frame frame = 0;
};

/// For the player's only source, the number of plays from the oldest that is not over to the
/// latest. A play is over once its end has reached the listener.
int plays_in_reach(const player::Player& player, player::OwnAl& openal) {
  const std::span<const al::SourceName> names = player.names_of(0);
  const auto latest = std::ranges::find(names, player.name_of(0)) - names.begin();
  const auto size = static_cast<int>(names.size());
  for (int plays = size; plays > 0; --plays) {
    // The pool is used in a circle, so this is the AL source of the play `plays - 1` before the
    // latest.
    const al::SourceName name = names[(latest + 1 + size - plays) % size];
    if (openal.rendered().is_busy(name) || openal.state(name) == al::SourceState::paused)
      return plays;
  }
  return 0;
}

/// Plays a scene of one source on the pool that the source has, until the pool proves too small.
PoolNeed try_pool(const scene::Scene& alone, const Cancellation& cancellation) {
  player::OwnAl openal(alone, {.cancellation = &cancellation}, {.early = false, .late = false});
  player::Player player(alone, openal);
  const Frame end = alone.output.duration.value_or(kNever);
  PoolNeed need;
  player::Agenda agenda(alone);
  while (agenda.next_frame() < end && need.size <= alone.sources.front().pool_size) {
    const Frame frame = agenda.next_frame();
    // Counts the plays that begin at this frame. The agenda gives the scene's commands in order.
    int plays = 0;
    while (agenda.next_frame() == frame) plays += agenda.take().plays(alone) ? 1 : 0;
    if (plays == 0) continue;
    player.render(frame - player.clock(), nullptr);
    const int size = plays_in_reach(player, openal) + plays;
    if (size > need.size) need = {size, frame};
  }
  return need;
}

/// The pool that the scene's only source needs. Playing takes longer with a larger pool, so small
/// pools are tried first.
PoolNeed find_need(scene::Scene alone, const Cancellation& cancellation) {
  int& size = alone.sources.front().pool_size;
  for (size = 16;; size = std::min(4 * size, scene::kMaxOverlap)) {
    const PoolNeed need = try_pool(alone, cancellation);
    if (need.size <= size || size == scene::kMaxOverlap) return need;
  }
}

}  // namespace

void size_pools(scene::Scene& scene, scene::Diagnostics& diagnostics,
                const Cancellation& cancellation) {
  if (std::ranges::none_of(scene.sources, &scene::Source::overlaps)) return;
  const scene::PartMaker parts(scene);
  for (int index = 0; index < std::ssize(scene.sources); ++index) {
    scene::Source& source = scene.sources[index];
    if (!source.overlaps) continue;
    const PoolNeed need = find_need(parts.part({&index, 1}), cancellation);
    if (need.size <= scene::kMaxOverlap) {
      source.pool_size = need.size;
      continue;
    }
    diagnostics.error(
        source.location,
        fmt::format(
            "{} has more than the limit of {} overlapping plays at {:.3f} s, counted from "
            "the oldest that still sounds; play it less often, or shorten or stop its sound",
            text::backticked(source.name), scene::kMaxOverlap,
            static_cast<double>(need.frame) / scene.output.device.rate));
  }
  if (const std::int64_t count = scene.count_al_sources(); count > scene::kMaxSources) {
    diagnostics.error({}, fmt::format("the sources and their overlapping plays number {}, and the "
                                      "limit is {}; use `overlap` on fewer sources",
                                      count, scene::kMaxSources));
  } else if (scene.needs_delay()) {
    scene::refuse_too_many_paths(scene, diagnostics);
  }
}

}  // namespace earshot::preflight
