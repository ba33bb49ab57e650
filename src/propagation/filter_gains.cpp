#include "propagation/filter_gains.h"

#include <algorithm>

#include "acoustics/sends.h"
#include "dsp/shelves.h"
#include "math/vectorized.h"

namespace earshot::propagation {
namespace {

static_assert(al::kMaxSends == mixer::kMaxSends && al::kMaxSlots == mixer::kMaxSlots);

/// A source at each instant, as its filters and sends see it.
struct Exposure {
  Instants instants;
  Series<double> meters;  ///< see acoustics::meters_beyond_reference
  Series<double> cone_gain_hf;
  Series<double> after_bounds;  ///< the listener's gain and the path's
};

void find_send_levels(const Origin& origin, const Exposure& exposure, const HeardSeries& heard,
                      const SlotAcoustics& slot, const Surroundings& surroundings,
                      Series<double>& levels) {
  using enum al::Attribute;
  const al::Properties& source = origin.source;
  const auto [first, count] = exposure.instants;
  if (!slot.send_auto || !origin.is_placed()) {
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

/// `own` has the gains of the filter itself.
void aim_shelves(const dsp::ShelfGains& own, bool follows_cone, double air_gain_hf,
                 const al::Properties& source, const Exposure& exposure,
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

void aim_sends(const Origin& origin, const Exposure& exposure, const Surroundings& surroundings,
               HeardSeries& heard) {
  using enum al::SendPart;
  const al::Properties& source = origin.source;
  for (int index = 0; index < al::kMaxSends; ++index) {
    const auto own = [&](al::SendPart part) {
      return source.number(al::send_attribute(index, part));
    };
    mixer::FilterTargets::Send& send = heard.filters.sends[index];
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

}  // namespace

EARSHOT_VECTORIZED void aim_filters(const Origin& origin, const Poses& listener,
                                    const Surroundings& surroundings, Instants instants,
                                    HeardSeries& heard) {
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
      origin.is_placed() && outer_hf != 1) {
    for (int i = instants.first; i < instants.end(); ++i)
      exposure.cone_gain_hf[i] = origin.cone_gain(outer_hf, listener, i);
  }
  aim_sends(origin, exposure, surroundings, heard);
  for (int i = instants.first; i < instants.end(); ++i) heard.gain[i] *= source.number(filter_gain);
  aim_shelves({source.number(filter_gain_hf), source.number(filter_gain_lf)},
              source.flag(filter_hf_auto), acoustics::kAirGainHf, source, exposure,
              heard.filters.direct);
}

}  // namespace earshot::propagation
