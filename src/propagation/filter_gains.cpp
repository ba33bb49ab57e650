#include "propagation/filter_gains.h"

#include <algorithm>

#include "acoustics/cone.h"
#include "acoustics/sends.h"
#include "dsp/shelves.h"
#include "simd/vectorized.h"

namespace earshot::propagation {
namespace {

static_assert(al::kMaxSends == mixer::kMaxSends && al::kMaxSlots == mixer::kMaxSlots);

/// The values at each instant that a source's filter and all its sends have in common.
struct Exposure {
  Instants instants;
  Series<double> meters;        ///< the distance beyond the reference, for air absorption and decay
  Series<double> cone_gain_hf;  ///< the cone's gain at high frequencies
  /// The listener's gain times the path's, which apply after min_gain and max_gain.
  Series<double> after_bounds;
};

/// Sets `levels` to the gain of a send to `slot`, before the send's own filter. If the slot has
/// `send_auto` and the source is spatialised, the gain falls with distance by the room's rolloff.
/// Otherwise it is the direct sound's gain.
EARSHOT_VECTOR_INLINE void find_send_levels(const Origin& origin, const Exposure& exposure,
                                            const HeardSeries& heard, const SlotAcoustics& slot,
                                            const Surroundings& surroundings,
                                            Series<double>& levels) {
  using enum al::Attribute;
  const al::Properties& source = origin.source;
  const auto [first, count] = exposure.instants;
  if (!slot.send_auto || !origin.is_spatialised()) {
    std::copy_n(&heard.gain[first], count, &levels[first]);
    return;
  }
  acoustics::distance_gains(surroundings.model_of(source),
                            {source.number(reference_distance), source.number(max_distance),
                             source.number(room_rolloff_factor) + slot.room_rolloff},
                            std::span(heard.distance).subspan(first, count), &levels[first]);
  const bool is_automatic = source.flag(send_gain_auto);
  for (int i = first; i < first + count; ++i) {
    levels[i] = bounded(source.number(gain) * levels[i] * (is_automatic ? heard.cone_gain[i] : 1),
                        source.number(min_gain), source.number(max_gain)) *
                exposure.after_bounds[i];
  }
  if (!is_automatic || slot.decay_seconds <= 0) return;
  for (int i = first; i < first + count; ++i) {
    if (exposure.meters[i] > 0)
      levels[i] *= acoustics::room_decay_gain(exposure.meters[i], slot.decay_seconds,
                                              heard.distance_gain[i]);
  }
}

/// Sets the gains of a filter's high and low shelves: the filter's `own` gains, with the high one
/// lowered by air absorption and, if `follows_cone`, by the cone.
EARSHOT_VECTOR_INLINE void aim_shelves(const dsp::ShelfGains& own, bool follows_cone,
                                       double air_gain_hf, const al::Properties& source,
                                       const Exposure& exposure,
                                       mixer::FilterTargets::Shelves& shelves) {
  const double absorption = source.number(al::Attribute::air_absorption_factor);
  const auto [first, count] = exposure.instants;
  for (int i = first; i < first + count; ++i) {
    shelves.hf[i] = own.hf * (follows_cone ? exposure.cone_gain_hf[i] : 1);
    shelves.lf[i] = own.lf;
  }
  for (int i = first; absorption > 0 && i < first + count; ++i)
    shelves.hf[i] *= acoustics::air_gain_hf(air_gain_hf, exposure.meters[i], absorption);
}

/// Sets the slot, gain and filter of each send. Only the main path (the direct sound) sends to
/// effect slots.
EARSHOT_VECTOR_INLINE void aim_sends(const Origin& origin, const Exposure& exposure,
                                     const Surroundings& surroundings, HeardSeries& heard) {
  using enum al::SendProperty;
  const al::Properties& source = origin.source;
  for (int index = 0; index < al::kMaxSends; ++index) {
    const auto own = [&](al::SendProperty property) {
      return source.number(al::send_attribute(index, property));
    };
    mixer::FilterTargets::Send& send = heard.filters.sends[index];
    // A slot's index is its name less 1, so the name 0, for no slot, becomes kNoSlot.
    send.slot = origin.geometry.is_main() ? static_cast<int>(own(slot)) - 1 : mixer::kNoSlot;
    if (send.slot == mixer::kNoSlot) continue;
    const SlotAcoustics& room = surroundings.slots[send.slot];
    find_send_levels(origin, exposure, heard, room, surroundings, send.gain);
    for (int i = exposure.instants.first; i < exposure.instants.end(); ++i)
      send.gain[i] *= own(gain);
    aim_shelves({own(gain_hf), own(gain_lf)}, source.flag(al::Attribute::send_hf_auto),
                room.air_gain_hf, source, exposure, send.shelves);
  }
}

/// The high shelf of the source's filter and cone together, averaged over all directions. Each
/// direction is weighted by its power.
dsp::ShelfGains diffuse_shelf(const al::Properties& source) {
  using enum al::Attribute;
  // The sphere is cut into rings round the cone's axis, each with its share of the sphere and its
  // gain.
  const auto rings_to = [&](al::Attribute outer_gain) {
    return acoustics::cone_rings({source.number(cone_inner_angle), source.number(cone_outer_angle),
                                  source.number(outer_gain)});
  };
  const acoustics::ConeRings levels = rings_to(cone_outer_gain);
  const acoustics::ConeRings hf_levels = rings_to(cone_outer_gain_hf);
  std::array<dsp::ShelvedShare, std::tuple_size_v<acoustics::ConeRings>> shares;
  for (std::size_t i = 0; i < shares.size(); ++i)
    shares[i] = {levels[i].share * levels[i].gain * levels[i].gain,
                 source.number(filter_gain_hf) * hf_levels[i].gain};
  return dsp::mean_high_shelf(shares);
}

/// Sets the high shelf on the way to a room's tail (late reverberation). It equals the direct
/// sound's shelf, except that the cone's filtering is averaged over all directions, since the tail
/// is fed from all of them.
__attribute__((noinline)) void aim_tail_shelf(const al::Properties& source,
                                              const Exposure& exposure,
                                              mixer::FilterTargets& filters) {
  using enum al::Attribute;
  const bool cone_filters = source.number(cone_outer_gain_hf) != 1 && source.flag(filter_hf_auto) &&
                            source.vector(direction) != Vec3{} &&
                            source.number(cone_inner_angle) < 360;
  const auto [first, count] = exposure.instants;
  if (!cone_filters) {
    std::copy_n(&filters.direct.hf[first], count, &filters.tail_hf[first]);
    std::fill_n(&filters.tail_hf_shift[first], count, 1.0);
    return;
  }
  const dsp::ShelfGains diffuse = diffuse_shelf(source);
  mixer::FilterTargets::Shelves shelves;
  aim_shelves(diffuse, /*follows_cone=*/false, acoustics::kAirGainHf, source, exposure, shelves);
  std::copy_n(&shelves.hf[first], count, &filters.tail_hf[first]);
  std::fill_n(&filters.tail_hf_shift[first], count, diffuse.hf_shift);
}

}  // namespace

void aim_filters(const Origin& origin, const Poses& listener, const Surroundings& surroundings,
                 Instants instants, HeardSeries& heard) {
  simd::vectorized([&] {
    using enum al::Attribute;
    const al::Properties& source = origin.source;
    Exposure exposure;
    exposure.instants = instants;
    for (int i = instants.first; i < instants.end(); ++i) {
      exposure.meters[i] = acoustics::meters_beyond_reference(
          heard.distance[i], source.number(reference_distance), source.number(rolloff_factor),
          surroundings.world.number(meters_per_unit));
      exposure.cone_gain_hf[i] = 1;
      exposure.after_bounds[i] = listener.gain[i] * origin.path_gain();
    }
    if (const double outer_hf = source.number(cone_outer_gain_hf);
        origin.is_spatialised() && outer_hf != 1) {
      for (int i = instants.first; i < instants.end(); ++i)
        exposure.cone_gain_hf[i] = origin.cone_gain(outer_hf, listener, i);
    }
    aim_sends(origin, exposure, surroundings, heard);
    for (int i = instants.first; i < instants.end(); ++i)
      heard.gain[i] *= source.number(filter_gain);
    aim_shelves({source.number(filter_gain_hf), source.number(filter_gain_lf)},
                source.flag(filter_hf_auto), acoustics::kAirGainHf, source, exposure,
                heard.filters.direct);
    if (heard.tail != mixer::kNoTail) aim_tail_shelf(source, exposure, heard.filters);
  });
}

}  // namespace earshot::propagation
