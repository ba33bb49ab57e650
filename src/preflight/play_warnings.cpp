#include "preflight/play_warnings.h"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "text/escape.h"

namespace earshot::preflight {
namespace {

/// `plays` are the frames at which the source is played, in order.
void warn_of_unplayed_sound(const PreparedScene& prepared, const scene::Source& source,
                            const std::vector<Frame>& plays, scene::Diagnostics& diagnostics) {
  const Frame change = source.sound_changes.back().frame;
  if (change > prepared.frames || (!plays.empty() && plays.back() >= change)) return;
  diagnostics.warn(source.location,
                   fmt::format("an event sets the sound of {} at {:.6g} s, but no play follows, so "
                               "that sound is not heard; add a start or a `play` at or after then",
                               text::backticked(source.name), prepared.seconds(change)));
}

/// Whether the source's sound takes time to travel, by the settings at the scene's start.
bool starts_with_delay(const scene::Scene& scene, const scene::Source& source) {
  const al::ModelInfo* model =
      source.settings.model != nullptr ? source.settings.model : scene.world.model;
  return source.settings.distance_delay.value_or(scene.world.distance_delay == true ||
                                                 (model != nullptr && model->delayed));
}

void warn_of_plays_arriving_together(const PreparedScene& prepared,
                                     const player::Timelines& timelines, int index,
                                     scene::Diagnostics& diagnostics) {
  const player::Timeline source = timelines.of(index, al::Attribute::position);
  const player::Timeline relative = timelines.of(index, al::Attribute::relative);
  const player::Timeline listener =
      timelines.of(player::Timelines::kListener, al::Attribute::position);
  const double frames_a_unit =
      prepared.rate() / prepared.scene.world.initial(al::Attribute::speed_of_sound);
  const auto next_jump = [&](Frame frame) {
    return std::min(source.stretch_at(frame).end, listener.stretch_at(frame).end);
  };
  if (next_jump(0) >= prepared.frames) return;
  const std::vector<Frame> plays = timelines.plays_of(index);
  // How many plays have reached the listener by a frame, if the distance had always been the same.
  const auto plays_arrived = [&](Frame frame) {
    const bool is_relative = relative.value_at(frame).x != 0;
    const double distance =
        length(source.value_at(frame) - (is_relative ? Vec3{} : listener.value_at(frame)));
    const double emitted = static_cast<double>(frame) - distance * frames_a_unit;
    return std::ranges::partition_point(
               plays, [&](Frame play) { return static_cast<double>(play) <= emitted; }) -
           plays.begin();
  };
  for (Frame jump = next_jump(0); jump < prepared.frames; jump = next_jump(jump)) {
    const auto together = plays_arrived(jump) - plays_arrived(jump - 1);
    if (together < 2) continue;
    const scene::Source& overlapping = prepared.scene.sources[index];
    diagnostics.warn(
        overlapping.location,
        fmt::format("the jump at {:.6g} s brings {} nearer while {} of its plays are on their way, "
                    "so they all sound at once; leave out those plays, or give the source "
                    R"("distance_delay": false)",
                    prepared.seconds(jump), text::backticked(overlapping.name), together));
    return;
  }
}

}  // namespace

void warn_of_surprising_plays(const PreparedScene& prepared, const player::Timelines& timelines,
                              scene::Diagnostics& diagnostics) {
  for (int index = 0; index < std::ssize(prepared.scene.sources); ++index) {
    const scene::Source& source = prepared.scene.sources[index];
    if (!source.sound_changes.empty())
      warn_of_unplayed_sound(prepared, source, timelines.plays_of(index), diagnostics);
    if (source.pool_size > 1 && starts_with_delay(prepared.scene, source))
      warn_of_plays_arriving_together(prepared, timelines, index, diagnostics);
  }
}

}  // namespace earshot::preflight
