#include "response/convolution_plan.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "dsp/block_convolver.h"
#include "math/octaves.h"
#include "mixer/segments.h"
#include "player/timeline.h"
#include "preflight/path_lengths.h"
#include "preflight/stillness.h"
#include "propagation/late_tail.h"
#include "scene/limits.h"
#include "tracks/track.h"

namespace earshot::response {
namespace {

using al::Attribute;
using preflight::PathLengths;

/// For how many frames the shortest play of the source sounds.
double play_frames(const scene::Source& source, int rate) {
  double frames = 1e9;  // for a loop
  if (source.settings.initial(Attribute::looping) == 0) {
    for (const scene::Clip* clip : source.all_clips())
      frames = std::min(frames, static_cast<double>(clip->frames()) * rate / clip->rate());
    frames /= source.settings.initial(Attribute::pitch);
  }
  const Frame start = source.starts.first().value_or(0);
  return source.stop > start ? std::min(frames, static_cast<double>(*source.stop - start)) : frames;
}

/// The highest value of a source's gain; empty if the gain jumps, fades too fast or flutters. Each
/// path takes its gains at ticks of its own, so the paths would shape such a change differently.
/// One play lasts for `played` frames.
std::optional<double> highest_smooth_gain(const tracks::Track& gain, double played, int rate) {
  // A fade through the whole range must take about 150 frames.
  constexpr Frame kStride = 16;
  constexpr double kSteepest = 0.11;
  // The limit on the mean square of the change in slope from one tick to the next, for a gain that
  // reaches 1. At this limit, third octaves differ by about 0.03 dB.
  constexpr double kRoughest = 0.001;
  // The track is searched up to its last key, after which it stays as it is or repeats, and for at
  // least a second. A longer search than this is not worth its time.
  constexpr double kLongestSeconds = 3600;
  if (!gain.is_one_piece() || gain.bounds().last_time > kLongestSeconds) return std::nullopt;
  const al::Setting setting = gain.piece_at(0).setting;
  const double searched = std::max(gain.bounds().last_time, 1.0) * rate + 2 * mixer::kTick;
  double last = setting.at(0).value.x;
  double highest = last;
  double steepest = 0;
  double at_tick = last;
  double slope = 0;
  double roughness = 0;
  for (Frame frame = kStride; static_cast<double>(frame) <= searched; frame += kStride) {
    const double value = setting.at(static_cast<double>(frame) / rate).value.x;
    highest = std::max(highest, value);
    steepest = std::max(steepest, std::abs(value - std::exchange(last, value)));
    if (frame % mixer::kTick != 0) continue;
    const double before = std::exchange(slope, value - std::exchange(at_tick, value));
    roughness += (slope - before) * (slope - before);
  }
  const double ticks = std::min(played, searched) / mixer::kTick;
  const bool is_smooth =
      steepest <= kSteepest * highest && roughness <= kRoughest * ticks * highest * highest;
  return is_smooth ? std::optional(highest) : std::nullopt;
}

/// Whether a changing gain scales all of the source's paths by one factor. It does not if
/// `min_gain` or `max_gain` limits it on some path.
bool scales_paths_alike(const scene::Scene& alone, const tracks::Track& gain,
                        const PathLengths& lengths) {
  const scene::Source& source = alone.sources.front();
  const int rate = alone.output.device.rate;
  const std::optional<double> highest = highest_smooth_gain(gain, play_frames(source, rate), rate);
  if (!highest || source.settings.initial(Attribute::min_gain) > 0) return false;
  const acoustics::Attenuation attenuation = alone.attenuation_of(source);
  const auto is_limited = [&](double length) {
    return *highest * source.variation.gain.high * attenuation.gain_at(length) >
           source.settings.initial(Attribute::max_gain);
  };
  return std::ranges::none_of(lengths.direct, is_limited) &&
         std::ranges::none_of(lengths.reflected, is_limited);
}

/// Whether the source is resumed so soon after a pause that the two fades meet. The paths would
/// shape that differently.
bool has_brief_pause(const scene::Scene& alone) {
  constexpr Frame kBriefest = 4 * mixer::kTick;
  const player::Timelines timelines(alone);
  const std::vector<Frame> pauses = timelines.frames_of(scene::Event::Action::pause, 0);
  if (pauses.empty()) return false;
  const std::vector<Frame> plays = timelines.plays_of(0);
  return std::ranges::any_of(pauses, [&](Frame pause) {
    const auto play = std::ranges::lower_bound(plays, pause);
    return play != plays.end() && *play < pause + kBriefest;
  });
}

/// Whether a play may be cut off within `most_seconds`, by a stop, a pause, a seek or the next
/// play.
bool may_be_cut(const scene::Scene& alone, double most_seconds) {
  using Action = scene::Event::Action;
  const scene::Source& source = alone.sources.front();
  if (std::ranges::any_of(alone.events, [](const scene::Event& event) {
        return event.settings.offset || event.action == Action::stop ||
               event.action == Action::pause || event.action == Action::rewind;
      }))
    return true;
  double seconds = source.settings.initial(Attribute::looping) != 0 ? most_seconds : 0;
  for (const scene::Clip* clip : source.all_clips()) {
    seconds = std::max(seconds, static_cast<double>(clip->frames()) / clip->rate() /
                                    source.settings.initial(Attribute::pitch));
  }
  const double early = std::min(seconds, most_seconds) * alone.output.device.rate;
  const auto is_early = [&](Frame play, Frame cut) {
    return static_cast<double>(cut - play) < early;
  };
  if (source.stop && is_early(source.starts.first().value_or(0), *source.stop)) return true;
  if (source.overlaps) return false;
  if (const std::optional<double> step = source.starts.step()) return *step < early;
  const std::vector<Frame> plays = player::Timelines(alone).plays_of(0);
  return std::ranges::adjacent_find(plays, is_early) != plays.end();
}

/// Whether fades would make the bass differ. A path is faded after its filters, which cuts their
/// ringing, and a convolved sound is faded before them. Only filters of the bass ring for long
/// enough to matter: a low shelf in any sound, and a wall's filter in a short one.
bool cuts_ringing_bass(const scene::Scene& alone, const tracks::Track& gain) {
  const bool has_low_shelf = alone.sources.front().settings.initial(Attribute::filter_gain_lf) != 1;
  if (has_low_shelf) return !gain.constant() || may_be_cut(alone, scene::kMaxSeconds);
  const bool has_wall_filters = !std::ranges::all_of(
      alone.space.room->absorption, [](const Octaves& wall) { return is_flat(wall); });
  return has_wall_filters && may_be_cut(alone, /*most_seconds=*/2);
}

/// Whether the source's sounds ever play at another speed than one frame for each output frame.
bool is_resampled(const scene::Source& source, int rate) {
  const tracks::Track* pitch = source.settings.find(Attribute::pitch);
  return (pitch != nullptr && pitch->constant() != Vec3{1}) ||
         source.variation.pitch != scene::Variation::Range{} ||
         std::ranges::any_of(source.all_clips(),
                             [&](const scene::Clip* clip) { return clip->rate() != rate; });
}

/// Whether the gain of the source's bus can change. That gain acts on the response's output, and
/// would cut a tail that should ring on. This asks the bus and not the source's fader, to which
/// `play` adds its switches.
bool is_on_changing_bus(const scene::Scene& alone) {
  return std::ranges::any_of(alone.buses, [&](const scene::Bus& bus) {
    return bus.name == alone.sources.front().bus && (!bus.gain.constant() || !bus.ducks.empty());
  });
}

/// How many plays share one making of the response, on average. The response is made anew for a
/// play that comes more than `longest_gap` frames after the last.
double plays_per_response(const scene::Scene& alone, double longest_gap) {
  // The count of repeating starts can depend on the scene's length, on which no plan may depend.
  constexpr double kMany = 100;
  if (const std::optional<double> step = alone.sources.front().starts.step())
    return *step <= longest_gap ? kMany : 1;
  const std::vector<Frame> plays = player::Timelines(alone).plays_of(0);
  double responses = 1;
  for (std::size_t i = 1; i < plays.size(); ++i) {
    if (static_cast<double>(plays[i] - plays[i - 1]) > longest_gap) ++responses;
  }
  return static_cast<double>(plays.size()) / responses;
}

/// Whether convolution is faster than the paths and the traced tail that it replaces. The costs are
/// measured times in nanoseconds, of which only the ratios matter. Tracing a tail costs the same
/// either way, and is left out.
bool is_faster(const scene::Scene& alone, const PathLengths& lengths, bool has_tail,
               double response_frames) {
  const spatial::OutputFormat& format = alone.output.device;
  const auto paths = static_cast<double>(lengths.direct.size() + lengths.reflected.size());
  const double channels = format.channels();
  const double path_channels = format.has_microphones() ? 1 : format.binaural() ? 12 : channels;
  const auto block = static_cast<double>(
      dsp::BlockConvolver::block_frames_for(static_cast<std::size_t>(response_frames)));
  const double ring_frames = response_frames + block;
  // For each frame that is played.
  double along_paths = paths * (1.5 + 0.15 * path_channels);
  const double convolved = 9 + channels * (2.5 + 0.4 * response_frames / block);
  // For each play: the paths start their voices, and the convolution runs until it has rung out.
  double play_along_paths = paths * 5000;
  const double play_convolved = convolved * ring_frames;
  // Making the response is one play of an impulse along the paths, and a transform of the result.
  const double making = 300'000 + play_along_paths + 15 * channels * ring_frames;
  if (has_tail) {
    // The paths need a convolution too, and a slower one, as it has no latency.
    along_paths += convolved + 6 + 5 * channels;
    play_along_paths += play_convolved;
  }

  const double frames = play_frames(alone.sources.front(), format.rate);
  const double plays =
      plays_per_response(alone, frames + response_frames + kLongestRestSeconds * format.rate);
  return making + plays * (play_convolved + frames * convolved) <
         plays * (play_along_paths + frames * along_paths);
}

}  // namespace

Frame traced_tail_frames(const scene::Scene& scene) {
  const acoustics::Room& room = scene.space.room.value();
  if (!room.has_traced_tail()) return 0;
  return propagation::typical_tail_frames(room, scene.medium(), scene.output.device.rate);
}

std::optional<ConvolutionPlan> plan_convolution(const scene::Scene& alone, Frame tail_frames) {
  const scene::Source& source = alone.sources.front();
  const spatial::OutputFormat& format = alone.output.device;
  if (!preflight::is_still(alone) || has_brief_pause(alone)) return std::nullopt;
  // Linear and cubic interpolation dull the treble. A convolved sound would get that twice: as it
  // is resampled, and in the response's fractional delays.
  if (format.interpolation < sound::Interpolation::sinc && is_resampled(source, format.rate))
    return std::nullopt;

  const PathLengths lengths = preflight::path_lengths(alone);
  const auto is_too_short = [least = preflight::shortest_causal_length(alone)](double length) {
    return length < least;
  };
  if (std::ranges::any_of(lengths.reflected, is_too_short)) return std::nullopt;
  const tracks::Track* own_gain = source.settings.find(Attribute::gain);
  const tracks::Track gain = own_gain != nullptr ? *own_gain : tracks::Track(1.0);
  if (cuts_ringing_bass(alone, gain)) return std::nullopt;
  const ConvolutionPlan plan{
      {.direct = std::ranges::none_of(lengths.direct, is_too_short),
       .early = true,
       .late = alone.space.room->has_traced_tail() && !is_on_changing_bus(alone)},
      !gain.constant() || source.variation.gain != scene::Variation::Range{}};

  const double seconds = lengths.longest / alone.medium().speed;
  // Half the limit on a response's length leaves room for the filters to ring out.
  if (seconds > scene::kMaxResponseSeconds / 2.0) return std::nullopt;
  const double frames =
      std::max(seconds * format.rate, plan.components.late ? static_cast<double>(tail_frames) : 0);
  if (!is_faster(alone, lengths, plan.components.late, frames)) return std::nullopt;
  if (plan.gain_changes && !scales_paths_alike(alone, gain, lengths)) return std::nullopt;
  return plan;
}

}  // namespace earshot::response
