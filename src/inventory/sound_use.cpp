#include "inventory/sound_use.h"

#include <algorithm>
#include <cmath>

#include "dsp/quantize.h"
#include "sound/cursor.h"

namespace earshot::inventory {
namespace {

using al::Attribute;
using player::PlayStretch;

/// In reference distances. Games pan a sound by putting it at one reference distance, on a circle
/// around the listener, and that must not count as far.
constexpr double kFar = 1.5;
constexpr double kToSide = 0.5;

/// Whether the play is not spatialised for the sole reason that its sound has several channels.
bool is_position_ignored(const engine::HeardRun& run) {
  const auto is_default = [&](Attribute attribute) {
    return run.source.number(attribute) == al::info(attribute).initial.x;
  };
  return !run.is_spatialised && run.playlist->channels().mask != sound::kMaskField &&
         is_default(Attribute::spatialize) && is_default(Attribute::direct_channels);
}

/// The distance within which a sound is meant to be at its full level. A curve through points has
/// none, so the distance of its last point at the first point's gain stands in.
double reference_distance_of(const acoustics::Attenuation& attenuation) {
  const acoustics::DistanceCurve* curve = attenuation.curve;
  if (curve == nullptr) return attenuation.rolloff.reference_distance;
  if (curve->engine) return curve->engine->reference_distance();
  const auto falls = std::ranges::find_if(
      curve->points, [&](const auto& point) { return point.gain != curve->points.front().gain; });
  return std::max(1.0, std::prev(falls)->distance);
}

bool is_lowered_by_distance(const PlayStretch& stretch) {
  constexpr double kNoticeable = 0.99;
  const al::Properties& source = stretch.run.source;
  const auto heard_with = [&](double distance_gain) {
    return bounded(source.number(Attribute::gain) * distance_gain,
                   source.number(Attribute::min_gain), source.number(Attribute::max_gain));
  };
  // A model that is not clamped gives more than 1 near the listener.
  return heard_with(stretch.distance_gain.least) <
         kNoticeable * heard_with(std::max(1.0, stretch.distance_gain.most));
}

double loudest_send(const engine::HeardRun& run) {
  const mixer::FilterTargets& filters = run.ticks.heard.filters;
  double loudest = 0;
  if (!filters.used) return loudest;
  for (const mixer::FilterTargets::Send& send : filters.sends) {
    if (send.slot == mixer::kNoSlot) continue;
    loudest = std::max(loudest, std::ranges::max(std::span(send.gain).first(run.ticks.count)));
  }
  return loudest;
}

}  // namespace

Tally::Tally(const scene::Scene& scene)
    : is_take_(scene.calls != nullptr),
      uses_(scene.sounds.size()),
      last_attenuations_(scene.sounds.size()),
      last_positions_(scene.sources.size()) {}

void Tally::add(const PlayStretch& stretch) {
  SoundUse& use = uses_[stretch.sound];
  if (stretch.begins_play) {
    ++use.plays;
    use.first_start = std::min(use.first_start, stretch.play_start);
    use.last_start = std::max(use.last_start, stretch.play_start);
  }
  use.frames_played += stretch.frames;
  use.frames_read += stretch.frames_read;
  add_levels(stretch, use);
  if (stretch.run.is_spatialised) {
    use.distance.include(stretch.distance);
    use.distance_gain.include(stretch.distance_gain);
    use.is_attenuated = use.is_attenuated || is_lowered_by_distance(stretch);
    add_attenuation(stretch, use);
    add_placement(stretch, use.placed);
  } else {
    use.has_unspatialised_play = true;
    if (is_position_ignored(stretch.run)) add_placement(stretch, use.ignored);
  }
}

void Tally::add_levels(const PlayStretch& stretch, SoundUse& use) {
  const sound::Playlist& playlist = *stretch.run.playlist;
  const sound::Cursor cursor{stretch.run.playlist,
                             stretch.run.looping && stretch.first_read < playlist.loop_end()};
  double samples = 0;
  for (int channel = 0; channel < playlist.channels().count; ++channel) {
    const float* read = cursor.read(channel, stretch.first_read, stretch.frames_read, scratch_);
    samples = std::max<double>(samples, dsp::peak_of({read, read + stretch.frames_read}));
  }
  use.gain.include(stretch.gain);
  use.sample_peak = std::max(use.sample_peak, samples);
  use.peak = std::max(use.peak, samples * stretch.gain.most);
  use.send_peak = std::max(use.send_peak, samples * loudest_send(stretch.run));
}

void Tally::add_attenuation(const PlayStretch& stretch, SoundUse& use) {
  std::optional<acoustics::Attenuation>& last = last_attenuations_[stretch.sound];
  if (last == stretch.attenuation) return;
  last = stretch.attenuation;
  scene::AttenuationTerms terms(stretch.attenuation);
  const auto known =
      std::ranges::find(use.attenuations, terms.model, &scene::AttenuationTerms::model);
  if (known == use.attenuations.end()) return use.attenuations.push_back(std::move(terms));
  known->include(terms);
}

void Tally::add_placement(const PlayStretch& stretch, Placement& placement) {
  const al::Properties& source = stretch.run.source;
  const propagation::Poses& listener = *stretch.run.ticks.listener;
  const Vec3 position = source.motion_at(listener.seconds[0]).value;
  // A game reuses its sources, and need not reset the position for a sound that has no use for it.
  Position& last = last_positions_[stretch.source];
  if (position != last.value) last = {position, stretch.sound};
  if (position == Vec3{} || (is_take_ && last.sound != stretch.sound)) return;
  const Vec3 local = source.flag(Attribute::relative)
                         ? position
                         : listener.basis(0).to_local(position - listener.position[0]);
  const double distance = length(local);
  const double reference = reference_distance_of(stretch.attenuation);
  placement.is_far = placement.is_far || distance > kFar * reference;
  placement.is_to_side = placement.is_to_side || std::abs(local.x) > kToSide * reference;
  if (distance > placement.distance.most)
    placement.own_gain_at_farthest = source.number(Attribute::gain);
  placement.distance.include(distance);
  placement.own_gain.include(source.number(Attribute::gain));
}

}  // namespace earshot::inventory
