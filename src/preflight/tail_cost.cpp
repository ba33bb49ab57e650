#include "preflight/tail_cost.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>
#include <vector>

#include "propagation/late_tail.h"

namespace earshot::preflight {
namespace {

/// For how long one play of a source sounds, at its first pitch.
Frame play_frames(const scene::Source& source, const PreparedScene& prepared) {
  if (source.settings.initial(al::Attribute::looping) != 0) return prepared.frames;
  double seconds = 0;
  for (const scene::Clip* clip : source.all_clips())
    seconds = std::max(seconds, static_cast<double>(clip->frames()) / clip->rate());
  const double pitch = source.settings.initial(al::Attribute::pitch);
  return seconds < pitch * prepared.seconds() ? prepared.frame_at(seconds / pitch)
                                              : prepared.frames;
}

/// About how many tails ring at the busiest time, if each lasts `tail_frames` after its sound.
std::int64_t most_ringing(const PreparedScene& prepared, const player::Timelines& timelines,
                          Frame tail_frames) {
  std::vector<std::pair<Frame, int>> changes;
  for (int index = 0; index < std::ssize(prepared.scene.sources); ++index) {
    const scene::Source& source = prepared.scene.sources[index];
    if (!source.is_spatialised() || source.settings.initial(al::Attribute::relative) != 0) continue;
    const Frame length = play_frames(source, prepared);
    const Frame stop = timelines.span_of(index).to;
    const std::size_t first = changes.size();
    for (const Frame play : timelines.plays_of(index)) {
      if (play >= prepared.frames) break;
      // A play that begins while the tail rings only makes it ring for longer.
      if (changes.size() > first && changes.back().first >= play) {
        changes.pop_back();
      } else {
        changes.emplace_back(play, source.pool_size);
      }
      changes.emplace_back(std::min(play + length, stop) + tail_frames, -source.pool_size);
    }
  }
  std::ranges::sort(changes);
  std::int64_t ringing = 0;
  std::int64_t most = 0;
  for (const auto& [frame, change] : changes) most = std::max(most, ringing += change);
  return most;
}

}  // namespace

void warn_of_costly_tails(const PreparedScene& prepared, const player::Timelines& timelines,
                          scene::Diagnostics& diagnostics) {
  // Time goes nearly as memory does, since each byte of a moving source's response is made anew
  // about ten times a second. Tails of this size keep most of a core busy in live play.
  constexpr double kLargeMegabytes = 200;
  // Above this, a render warns too.
  constexpr double kHugeMegabytes = 2000;
  const scene::Scene& scene = prepared.scene;
  const std::optional<acoustics::Room>& room = scene.space.room;
  if (!room || !room->has_traced_tail() || scene.count_al_sources() < 2) return;
  const Frame tail_frames =
      propagation::typical_tail_frames(*room, scene.medium(), prepared.rate());
  const std::int64_t tails = most_ringing(prepared, timelines, tail_frames);
  // For each frame of its length, a tail keeps two spectra of its input and two of each channel's
  // response, at 8 bytes each. Its other buffers are like 0.2 s more of that.
  const double megabytes = static_cast<double>(tails * (tail_frames + prepared.frame_at(0.2))) *
                           16 * (1 + prepared.channels()) / 1e6;
  if (megabytes < kLargeMegabytes || tails < 2) return;
  std::string message =
      fmt::format(R"(up to {} traced tails ring at once, which is slow and takes up to {:.0f} MB; )"
                  R"(with "tail": "shared", one tail serves all the sources)",
                  tails, megabytes);
  megabytes < kHugeMegabytes ? diagnostics.advise(scene.space.location, std::move(message))
                             : diagnostics.warn(scene.space.location, std::move(message));
}

}  // namespace earshot::preflight
