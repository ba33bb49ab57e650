#include "output/dcase.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "errors/errors.h"
#include "player/own_al.h"
#include "player/player.h"

namespace earshot::output {
namespace {

/// The 100 ms of audio frames that one line of labels stands for.
struct LabelFrame {
  LabelFrame(std::int64_t index, const preflight::PreparedScene& prepared)
      : begin(edge(2 * index, prepared)),
        middle(edge(2 * index + 1, prepared)),
        end(std::min(edge(2 * index + 2, prepared), prepared.frames)) {}

  Frame begin;
  Frame middle;  ///< of the whole 100 ms, even if the output ends sooner
  Frame end;

 private:
  /// The audio frame at which a half begins. A half is 50 ms, and `half` counts them from 0.
  static Frame edge(std::int64_t half, const preflight::PreparedScene& prepared) {
    constexpr double kHalvesASecond = 20;
    return player::trace_frame(half, kHalvesASecond, prepared.rate());
  }
};

/// How many frames apart the sources are observed: a tick (64 frames), or so few that even the
/// shortest labelled sound, played at four times its speed, cannot fall between two observations.
Frame observation_step(const preflight::PreparedScene& prepared) {
  constexpr Frame kFastest = 4;
  Frame step = mixer::kTick;
  for (const scene::Source& source : prepared.scene.sources) {
    if (!source.event_class) continue;
    for (const scene::Clip* clip : source.all_clips()) {
      if (clip->frames() > 0)
        step = std::min(step, clip->frames() * prepared.rate() / clip->rate() / kFastest);
    }
  }
  return std::max<Frame>(step, 1);
}

/// The frames of `label` at which to observe. They include its first and last frames, to catch a
/// sound that only just reaches into it.
std::vector<Frame> instants_in(const LabelFrame& label, Frame step) {
  std::vector<Frame> instants;
  for (Frame frame = label.begin; frame < label.end; ++frame) {
    if (frame == label.begin || frame == label.end - 1 || (frame - label.middle) % step == 0)
      instants.push_back(frame);
  }
  return instants;
}

/// Plays through `label`. For each source that is heard, returns the trace row nearest to the
/// middle.
std::map<int, player::TraceRow> heard_in(const LabelFrame& label, Frame step,
                                         player::Player& player) {
  std::map<int, player::TraceRow> nearest;
  const auto keep_nearest = [&](const player::TraceRow& row) {
    if (row.at("gain") == 0) return;
    player::TraceRow& kept = nearest.try_emplace(row.source, row).first->second;
    if (std::abs(row.frame - label.middle) < std::abs(kept.frame - label.middle)) kept = row;
  };
  const std::vector<Frame> instants = instants_in(label, step);
  for (std::span rest(instants); !rest.empty();) {
    const auto batch = rest.first(std::min<std::size_t>(rest.size(), kMaxInstants));
    player.render_traced(batch.back() + 1, nullptr, batch, keep_nearest);
    rest = rest.subspan(batch.size());
  }
  return nearest;
}

}  // namespace

void write_dcase(const preflight::PreparedScene& prepared, const scene::Selection& selection,
                 const Cancellation& cancellation,
                 const std::function<void(std::string_view)>& write) {
  const scene::Scene& scene = prepared.scene;
  const auto has_class = [](const auto& labelled) { return labelled.event_class.has_value(); };
  if (std::ranges::none_of(scene.sources, has_class) &&
      std::ranges::none_of(scene.sounds, has_class))
    throw InputError(
        R"(DCASE labels need a class; give each source that counts "labels": {"class": 0})");
  const double centimeters_per_unit = 100 * scene.world.initial(al::Attribute::meters_per_unit);
  player::OwnAl openal(scene, {.cancellation = &cancellation}, {.early = false, .late = false});
  player::Player player(scene, openal);
  const Frame step = observation_step(prepared);
  scene::Group selected = scene::selected_group(scene, selection);
  for (std::int64_t index = 0; player.clock() < prepared.frames; ++index) {
    std::string lines;
    for (const auto& [source, row] : heard_in({index, prepared}, step, player)) {
      const std::optional<int>& event_class =
          scene.calls ? scene.sounds[row.sound].event_class : scene.sources[source].event_class;
      if (!event_class || !std::ranges::binary_search(selected.sources, source) ||
          selected.muted_sounds[source].contains(row.sound))
        continue;
      // Adding 0 turns -0 into 0.
      const auto whole = [](double value) { return std::round(value) + 0.0; };
      lines += fmt::format("{},{},{},{:.0f},{:.0f},{:.0f}\n", index, *event_class, source,
                           whole(row.at("azimuth")), whole(row.at("elevation")),
                           whole(row.at("distance") * centimeters_per_unit));
    }
    write(lines);
  }
}

}  // namespace earshot::output
