#include "player/tuned_streams.h"

#include <fmt/core.h>

#include <algorithm>

#include "player/feeding_ahead.h"
#include "player/own_engine.h"
#include "player/player.h"
#include "text/escape.h"

namespace earshot::player {
namespace {

/// Removes the overrides that can change a source's speed or delay. Returns whether there were any.
bool remove_speed_overrides(scene::Settings& settings) {
  using enum al::Attribute;
  static constexpr std::array kBearOnSpeed{
      pitch, position, velocity, relative, speed_of_sound, doppler_factor, doppler_velocity};
  const bool chose_delay = settings.model != nullptr || settings.distance_delay;
  settings.model = nullptr;
  settings.distance_delay.reset();
  const auto removed = std::erase_if(settings.assignments, [](const scene::Assignment& assignment) {
    return std::ranges::count(kBearOnSpeed, assignment.attribute) > 0;
  });
  return chose_delay || removed > 0;
}

bool remove_speed_overrides(scene::Scene& scene) {
  bool had_any = remove_speed_overrides(scene.world);
  had_any |= remove_speed_overrides(scene.listener);
  for (scene::Source& source : scene.sources) had_any |= remove_speed_overrides(source.settings);
  return had_any;
}

/// The take with its streams alone, on plain stereo, as only their timing matters.
scene::Scene streams_of(const scene::Scene& take) {
  scene::Scene streams{.world = take.world, .listener = take.listener, .calls = take.calls};
  streams.output.device.rate = take.output.device.rate;
  std::ranges::copy_if(take.sources, std::back_inserter(streams.sources),
                       &scene::Source::is_stream);
  return streams;
}

/// Plays a take with no sound.
struct SilentTake {
  explicit SilentTake(const scene::Scene& scene) : engine(scene), player(scene, engine) {}

  al::SourceStatus status(int source) {
    const al::SourceName name = player.name_of(source);
    if (!engine.context().is_source(name)) return {};
    return engine.context().status(name).value_or(al::SourceStatus{});
  }

  OwnEngine engine;
  Player player;
};

/// Plays two versions of a take side by side. For each source whose two statuses ever meet the
/// condition, returns its index with the first frame at which they were seen to.
template <class Condition>
std::map<int, Frame> find_sources_where(const scene::Scene& tuned, const scene::Scene& untuned,
                                        Frame frames, const Condition& condition) {
  constexpr Frame kStride = 512;
  SilentTake first(tuned);
  SilentTake second(untuned);
  std::map<int, Frame> found;
  while (first.player.clock() < frames && found.size() < tuned.sources.size()) {
    const Frame stride = std::min(kStride, frames - first.player.clock());
    first.player.render(stride, nullptr);
    second.player.render(stride, nullptr);
    for (int source = 0; source < std::ssize(tuned.sources); ++source) {
      if (condition(first.status(source), second.status(source)))
        found.try_emplace(source, first.player.clock());
    }
  }
  return found;
}

bool has_drifted(const al::SourceStatus& tuned, const al::SourceStatus& untuned) {
  return tuned.state != untuned.state || tuned.sample_offset != untuned.sample_offset;
}

bool has_run_out(const al::SourceStatus& tuned, const al::SourceStatus& untuned) {
  return tuned.state == al::SourceState::stopped && untuned.state == al::SourceState::playing;
}

}  // namespace

void feed_tuned_streams(scene::Scene& scene, Frame frames, scene::Diagnostics& diagnostics) {
  if (!scene.calls) return;
  scene::Scene tuned = streams_of(scene);
  scene::Scene untuned = tuned;
  if (tuned.sources.empty() || !remove_speed_overrides(untuned)) return;
  std::set<int> targets;
  for (const auto& [source, frame] : find_sources_where(tuned, untuned, frames, has_drifted))
    targets.insert(tuned.sources[source].call_target);
  if (targets.empty()) return;
  scene.calls = tuned.calls = feed_ahead(*scene.calls, targets);
  for (const auto& [source, frame] : find_sources_where(tuned, untuned, frames, has_run_out)) {
    diagnostics.warn(
        tuned.sources[source].location,
        fmt::format("the stream {} plays faster than it did in the game, so its saved sound runs "
                    "out at {:.2f} s; if it should go on, save a longer take and set "
                    "`output.duration`",
                    text::backticked(tuned.sources[source].name),
                    static_cast<double>(frame) / scene.output.device.rate));
  }
}

}  // namespace earshot::player
