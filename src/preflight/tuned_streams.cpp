// To find the streams whose speed has changed, the take is played silently twice, side by side:
// "tuned" with the scene's overrides, and "untuned" as the program played it.

#include "preflight/tuned_streams.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "player/own_al.h"
#include "player/player.h"
#include "preflight/feeding_ahead.h"
#include "scene/part.h"
#include "text/escape.h"

namespace earshot::preflight {
namespace {

using Change = al::QueueChange::Kind;

bool is_change(const scene::Call& call, Change change) {
  return call.kind == scene::Call::Kind::queue && static_cast<Change>(call.detail) == change;
}

/// The sources, by their numbers in the calls, whose buffers the program wrote into while they
/// played.
std::set<int> overwritten_targets(const scene::CallList& list) {
  std::set<int> targets;
  for (scene::CallList::Cursor calls(list); calls.front() != nullptr; calls.pop()) {
    const scene::Call& call = *calls.front();
    if (is_change(call, Change::overwrite) && call.flag) targets.insert(call.target);
  }
  return targets;
}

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
  for (scene::Sound& sound : scene.sounds) had_any |= remove_speed_overrides(sound.settings);
  return had_any;
}

/// The part of a take that has only its streams. Only their timing matters, so it has the plainest
/// output format, and no room or air.
scene::Scene streams_of(const scene::Scene& take) {
  std::vector<int> indices;
  for (int index = 0; index < std::ssize(take.sources); ++index) {
    if (take.sources[index].is_stream) indices.push_back(index);
  }
  scene::Scene streams = scene::PartMaker(take).part(indices);
  streams.output.device = {.rate = take.output.device.rate};
  streams.space = {};
  return streams;
}

/// Plays a take with no sound.
struct SilentTake {
  SilentTake(const scene::Scene& scene, const Cancellation& cancellation)
      : openal(scene, {.cancellation = &cancellation}), player(scene, openal) {}

  al::SourceStatus status(int source) {
    const al::SourceName name = player.name_of(source);
    if (!openal.context().is_source(name)) return {};
    return openal.context().status(name).value_or(al::SourceStatus{});
  }

  player::OwnAl openal;
  player::Player player;
};

/// Follows which of a take's sources are being fed as streams at present. A program may use one
/// source for a stream at one time, and for whole sounds at another.
class StreamWatch {
 public:
  explicit StreamWatch(const scene::CallList& calls) : calls_(calls) {}

  void pass_calls_before(Frame frame) {
    for (; calls_.front() != nullptr && calls_.front()->frame < frame; calls_.pop()) {
      const scene::Call& call = *calls_.front();
      // A source is fed if its queue is changed while it plays (`flag`), or if it has a callback
      // buffer, whose samples the program gives on demand. Such a buffer is recorded as a
      // replacement of the queue whose loop ends (`value.y`) at frame 0.
      if (call.kind == scene::Call::Kind::queue)
        is_fed_[call.target] = call.flag || (is_change(call, Change::replace) && call.value.y == 0);
    }
  }

  bool is_fed(int target) { return is_fed_[target]; }

 private:
  scene::CallList::Cursor calls_;
  std::map<int, bool> is_fed_;
};

/// Plays two versions of a take side by side. `condition` takes a stream's status in each version.
/// Returns the index of each stream for which the condition is ever true, with the first frame at
/// which that was seen.
template <class Condition>
std::map<int, Frame> find_sources_where(const scene::Scene& tuned, const scene::Scene& untuned,
                                        Frame frames, const Condition& condition,
                                        const Cancellation& cancellation) {
  constexpr Frame kStride = 512;
  SilentTake tuned_run(tuned, cancellation);
  SilentTake untuned_run(untuned, cancellation);
  StreamWatch streams(*untuned.calls);
  std::map<int, Frame> found;
  while (tuned_run.player.clock() < frames && found.size() < tuned.sources.size()) {
    const Frame stride = std::min(kStride, frames - tuned_run.player.clock());
    tuned_run.player.render(stride, nullptr);
    untuned_run.player.render(stride, nullptr);
    streams.pass_calls_before(tuned_run.player.clock());
    for (int source = 0; source < std::ssize(tuned.sources); ++source) {
      if (streams.is_fed(tuned.sources[source].call_target) &&
          condition(tuned_run.status(source), untuned_run.status(source)))
        found.try_emplace(source, tuned_run.player.clock());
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

void feed_tuned_streams(scene::Scene& scene, Frame frames, scene::Diagnostics& diagnostics,
                        const Cancellation& cancellation) {
  if (!scene.calls) return;
  scene::Scene tuned = streams_of(scene);
  scene::Scene untuned = tuned;
  if (tuned.sources.empty() || !remove_speed_overrides(untuned)) return;
  const std::set<int> overwritten = overwritten_targets(*scene.calls);
  std::set<int> targets;
  for (const auto& [index, frame] :
       find_sources_where(tuned, untuned, frames, has_drifted, cancellation)) {
    const scene::Source& source = tuned.sources[index];
    if (!overwritten.contains(source.call_target)) {
      targets.insert(source.call_target);
      continue;
    }
    diagnostics.warn(source.location,
                     fmt::format("the game wrote into the buffers of {} while they played, so at "
                                 "another speed its sound may skip or repeat",
                                 text::backticked(source.name)));
  }
  if (targets.empty()) return;
  scene.calls = tuned.calls = feed_ahead(*scene.calls, targets);
  for (const auto& [source, frame] :
       find_sources_where(tuned, untuned, frames, has_run_out, cancellation)) {
    diagnostics.warn(
        tuned.sources[source].location,
        fmt::format("the stream {} plays faster than it did in the game, so its saved sound runs "
                    "out at {:.2f} s; if it should go on, save a longer take and set "
                    "`output.duration`",
                    text::backticked(tuned.sources[source].name),
                    static_cast<double>(frame) / scene.output.device.rate));
  }
}

}  // namespace earshot::preflight
