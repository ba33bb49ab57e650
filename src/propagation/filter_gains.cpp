#include "propagation/filter_gains.h"

#include "acoustics/sends.h"

namespace earshot::propagation {
namespace {

static_assert(al::kMaxSends == mixer::kMaxSends && al::kMaxSlots == mixer::kMaxSlots);

/// A source at one instant, as its filters and sends see it.
struct Exposure {
  Heard heard;
  double meters;  ///< see acoustics::meters_beyond_reference
  double cone_gain_hf;
  double after_bounds;  ///< the listener's gain and the path's
};

double send_level(const Origin& origin, const Exposure& exposure, const SlotAcoustics& slot,
                  const Surroundings& surroundings) {
  using enum al::Attribute;
  const al::Properties& source = origin.source;
  const Heard& heard = exposure.heard;
  if (!slot.send_auto || !origin.is_placed()) return heard.gain;
  const bool is_automatic = source.flag(send_gain_auto);
  const double room_gain =
      acoustics::distance_gain(surroundings.model_of(source), heard.distance,
                               {source.number(reference_distance), source.number(max_distance),
                                source.number(room_rolloff_factor) + slot.room_rolloff});
  const double level =
      bounded(source.number(gain) * room_gain * (is_automatic ? heard.cone_gain : 1),
              source.number(min_gain), source.number(max_gain));
  const bool decays = is_automatic && slot.decay_seconds > 0 && exposure.meters > 0;
  return level * exposure.after_bounds *
         (decays
              ? acoustics::room_decay_gain(exposure.meters, slot.decay_seconds, heard.distance_gain)
              : 1);
}

void aim_sends(const Origin& origin, const Exposure& exposure, const Surroundings& surroundings,
               int instant, mixer::FilterTargets& targets) {
  using enum al::SendPart;
  const al::Properties& source = origin.source;
  for (int index = 0; index < al::kMaxSends; ++index) {
    const auto own = [&](al::SendPart part) {
      return source.number(al::send_attribute(index, part));
    };
    mixer::FilterTargets::Send& send = targets.sends[index];
    send.slot = origin.geometry.is_main() ? static_cast<int>(own(slot)) - 1 : mixer::kNoSlot;
    if (send.slot == mixer::kNoSlot) continue;
    const SlotAcoustics& room = surroundings.slots[send.slot];
    send.gain[instant] = own(gain) * send_level(origin, exposure, room, surroundings);
    send.shelves.hf[instant] =
        own(gain_hf) * (source.flag(al::Attribute::send_hf_auto) ? exposure.cone_gain_hf : 1) *
        acoustics::air_gain_hf(room.air_gain_hf, exposure.meters,
                               source.number(al::Attribute::air_absorption_factor));
    send.shelves.lf[instant] = own(gain_lf);
  }
}

}  // namespace

__attribute__((noinline)) void aim_filters(const Origin& origin, const Poses& listener,
                                           const Surroundings& surroundings, Instants instants,
                                           HeardSeries& heard) {
  using enum al::Attribute;
  const al::Properties& source = origin.source;
  const double outer_hf = source.number(cone_outer_gain_hf);
  for (int i = instants.first; i < instants.end(); ++i) {
    const Exposure exposure{
        heard[i],
        acoustics::meters_beyond_reference(heard.distance[i], source.number(reference_distance),
                                           source.number(rolloff_factor),
                                           surroundings.world.number(meters_per_unit)),
        origin.is_placed() && outer_hf != 1 ? origin.cone_gain(outer_hf, listener, i) : 1,
        listener.gain[i] * origin.path_gain()};
    aim_sends(origin, exposure, surroundings, i, heard.filters);
    heard.gain[i] *= source.number(filter_gain);
    heard.filters.direct.hf[i] = source.number(filter_gain_hf) *
                                 (source.flag(filter_hf_auto) ? exposure.cone_gain_hf : 1) *
                                 acoustics::air_gain_hf(acoustics::kAirGainHf, exposure.meters,
                                                        source.number(air_absorption_factor));
    heard.filters.direct.lf[i] = source.number(filter_gain_lf);
  }
}

}  // namespace earshot::propagation
