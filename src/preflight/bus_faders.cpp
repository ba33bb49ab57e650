#include "preflight/bus_faders.h"

#include <algorithm>
#include <limits>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "math/float_environment.h"
#include "mixer/segments.h"
#include "player/own_al.h"
#include "player/player.h"
#include "scene/part.h"
#include "tracks/ducking.h"

namespace earshot::preflight {
namespace {

/// A set of frames, as runs that neither overlap nor touch: the key is a run's first frame, and the
/// value is the frame after its last.
using FrameRuns = std::map<Frame, Frame>;

/// Adds the frames [from, to), and merges the runs that then overlap or touch.
void add_run(FrameRuns& runs, Frame from, Frame to) {
  auto next = runs.upper_bound(from);
  const bool joins_previous = next != runs.begin() && std::prev(next)->second >= from;
  Frame& end = (joins_previous ? std::prev(next) : runs.emplace_hint(next, from, to))->second;
  end = std::max(end, to);
  for (; next != runs.end() && next->first <= end; next = runs.erase(next))
    end = std::max(end, next->second);
}

/// The frames before `end` at which the direct sound of any source of the scene is heard to play.
FrameRuns frames_played(const scene::Scene& scene, Frame end, const Cancellation& cancellation) {
  FrameRuns runs;
  player::OwnAl openal(scene, {.cancellation = &cancellation}, {.early = false, .late = false});
  openal.rendered().observe_plays([&](Frame from, Frame to) { add_run(runs, from, to); });
  player::Player(scene, openal).render(end, nullptr);
  return runs;
}

/// Works out the envelopes of a scene's ducks. Each bus is played at most once.
class DuckPlanner {
 public:
  // The mixer takes gains once a tick (64 frames) and ramps between them, so the scene's last
  // frames depend on the gain at the first tick past its end. The buses are played through that
  // tick, so that a longer duration changes none of the earlier samples.
  DuckPlanner(const scene::Scene& scene, Frame frames, const Cancellation& cancellation)
      : scene_(scene), end_(mixer::next_tick(frames) + 1), cancellation_(cancellation) {}

  tracks::DuckEnvelope envelope_of(const scene::Duck& duck) {
    FrameRuns runs;
    for (const std::string& bus : duck.by) {
      for (const auto& [from, to] : runs_of(bus)) add_run(runs, from, to);
    }
    const double rate = scene_.output.device.rate;
    std::vector<tracks::TimeSpan> spans;
    // Live play can go on past the scene's end. What still plays there keeps its duck.
    for (const auto& [from, to] : runs) {
      spans.push_back(
          {static_cast<double>(from) / rate,
           to < end_ ? static_cast<double>(to) / rate : std::numeric_limits<double>::infinity()});
    }
    return {duck.shape, spans};
  }

 private:
  const FrameRuns& runs_of(const std::string& bus) {
    if (const auto known = runs_.find(bus); known != runs_.end()) return known->second;
    std::vector<int> sources;
    for (int index = 0; index < std::ssize(scene_.sources); ++index) {
      if (scene_.sources[index].bus == bus) sources.push_back(index);
    }
    if (!parts_) parts_.emplace(scene_);
    return runs_[bus] = frames_played(parts_->part(sources), end_, cancellation_);
  }

  const scene::Scene& scene_;
  Frame end_;
  const Cancellation& cancellation_;
  std::optional<scene::PartMaker> parts_;
  std::map<std::string, FrameRuns> runs_;  ///< by bus
};

}  // namespace

void set_bus_faders(scene::Scene& scene, Frame frames, const Cancellation& cancellation) {
  const StandardFloatEnvironment float_environment;
  DuckPlanner planner(scene, frames, cancellation);
  std::map<std::string, tracks::Track> faders;  // by bus; none for a constant gain of 1
  for (const scene::Bus& bus : scene.buses) {
    std::vector<tracks::DuckEnvelope> ducks;
    for (const scene::Duck& duck : bus.ducks) ducks.push_back(planner.envelope_of(duck));
    const tracks::Track fader = tracks::ducked(bus.gain, std::move(ducks));
    if (fader.constant() != Vec3{1}) faders.emplace(bus.name, fader);
  }
  for (scene::Source& source : scene.sources) {
    if (const auto fader = faders.find(source.bus); fader != faders.end())
      source.settings.assign(al::Attribute::fader, fader->second);
  }
}

}  // namespace earshot::preflight
