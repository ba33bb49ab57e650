#include "propagation/tail_setting.h"

#include "propagation/site_gains.h"

namespace earshot::propagation {

Stance stance_at(const Surroundings& surroundings, double seconds) {
  const al::Properties& listener = surroundings.listener;
  return {listener.motion_at(seconds).value,
          acoustics::basis_from(listener.value_at(al::Attribute::at, seconds),
                                listener.value_at(al::Attribute::up, seconds))};
}

TailSetting tail_setting_at(std::uint64_t seed, const al::Properties& source,
                            const Surroundings& surroundings, double seconds) {
  using enum al::Attribute;
  acoustics::Attenuation attenuation = surroundings.attenuation_of(source);
  attenuation.rolloff = {source.value_at(reference_distance, seconds).x,
                         source.value_at(max_distance, seconds).x,
                         source.value_at(rolloff_factor, seconds).x};
  const Site& site = surroundings.site();
  return {seed, source.motion_at(seconds).value, stance_at(surroundings, seconds), attenuation,
          site.tails()[site.tail_for(attenuation)].frames(surroundings.rate())};
}

double traced_send_gain(const al::Properties& source, const Surroundings& surroundings) {
  using enum al::Attribute;
  if (source.flag(relative)) return 0;
  const Site& site = surroundings.site();
  const acoustics::Attenuation attenuation = surroundings.attenuation_of(source);
  const double own = source.number(gain) * diffuse_cone_gain_of(source);
  // `min_gain` and `max_gain` act as they do on a reflection from the middle of the tail.
  const double typical =
      attenuation.gain_at(site.tails()[site.tail_for(attenuation)].middle_length());
  const double limited = bounded(own * typical, source.number(min_gain), source.number(max_gain));
  return (typical > 0 && limited != own * typical ? limited / typical : own) *
         source.number(filter_gain);
}

}  // namespace earshot::propagation
