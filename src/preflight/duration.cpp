#include "preflight/duration.h"

#include <fmt/format.h>

#include <algorithm>

#include "preflight/overrun.h"
#include "preflight/silent_run.h"
#include "scene/limits.h"
#include "text/escape.h"

namespace earshot::preflight {
namespace {

constexpr std::string_view kFix = "set `output.duration`, pass --duration, or give it a `stop`";

/// A scene that ends within this time is simply played to its end. A longer one is first searched
/// for an overrun: a source that still plays at the limit on durations. That search is much quicker
/// than playing up to the limit.
constexpr Frame kShortSeconds = 20;

[[noreturn]] void refuse(const scene::Scene& scene, const Overrun& overrun) {
  if (!overrun.source)
    throw scene::Fault({}, fmt::format("a source still sounds at the limit of {} hours; {}",
                                       scene::kMaxHours, kFix));
  const scene::Source& source = scene.sources[*overrun.source];
  const std::string cause =
      overrun.loops ? "loops and never ends, so the scene needs a duration"
                    : fmt::format("still sounds at the limit of {} hours", scene::kMaxHours);
  throw scene::Fault(source.location,
                     fmt::format("{} {}; {}", text::backticked(source.name), cause, kFix));
}

}  // namespace

Frame duration_of(const scene::Scene& scene, const Cancellation& cancellation) {
  if (scene.output.duration) return *scene.output.duration;
  const auto refuse_any_overrun = [&] {
    if (const std::optional<Overrun> overrun = find_overrun(scene, cancellation))
      refuse(scene, *overrun);
  };
  // If the search is sure to be needed, it comes first, so that its memory is freed before the
  // silent run begins.
  const bool starts_late = std::ranges::any_of(scene.sources, [&](const scene::Source& source) {
    return source.starts.first() > kShortSeconds * scene.output.device.rate;
  });
  if (starts_late) refuse_any_overrun();
  SilentRun run(scene, cancellation);
  const auto ends_within = [&](Frame seconds) {
    run.play_until(seconds * scene.output.device.rate);
    if (run.endless_loop()) refuse(scene, {.source = run.endless_loop(), .loops = true});
    return run.end().has_value();
  };
  if (!ends_within(kShortSeconds)) {
    if (!starts_late) refuse_any_overrun();
    if (!ends_within(static_cast<Frame>(scene::kMaxSeconds))) refuse(scene, Overrun{});
  }
  // The silent run stops just past the limit, but an effect's ring-out is computed and not played,
  // so the end can lie far beyond.
  if (run.end() >
      (static_cast<Frame>(scene::kMaxSeconds) + kShortSeconds) * scene.output.device.rate)
    throw scene::Fault({}, "an effect never dies away; set `output.duration`, or pass --duration");
  return run.end().value_or(0);
}

}  // namespace earshot::preflight
