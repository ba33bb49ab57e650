#include "propagation/site_gains.h"

#include <algorithm>

#include "acoustics/cone.h"
#include "propagation/tail_setting.h"

namespace earshot::propagation {

double diffuse_cone_gain_of(const al::Properties& source) {
  using enum al::Attribute;
  if (source.vector(direction) == Vec3{}) return 1;
  return acoustics::diffuse_cone_gain({source.number(cone_inner_angle),
                                       source.number(cone_outer_angle),
                                       source.number(cone_outer_gain)});
}

__attribute__((noinline)) void aim_through_site(const Origin& origin,
                                                const Surroundings& surroundings, Instants instants,
                                                HeardSeries& heard) {
  using enum al::Attribute;
  const al::Properties& source = origin.source;
  const Site& site = surroundings.site();
  const double unit = surroundings.world.number(meters_per_unit);
  for (int i = instants.first; i < instants.end(); ++i) heard.meters[i] = heard.distance[i] * unit;
  if (origin.geometry.feeds_traced_tail) {
    heard.tail = 0;
    std::fill_n(&heard.tail_gain[instants.first], instants.count,
                traced_send_gain(source, surroundings));
    std::fill_n(&heard.doppler[instants.first], instants.count, 1.0);
  }
  if (site.tails().empty() || site.traced_tails() != nullptr || !origin.geometry.is_main()) return;

  const acoustics::Attenuation attenuation = surroundings.attenuation_of(source);
  heard.tail = site.tail_for(attenuation);
  const LateTail& tail = site.tails()[heard.tail];
  const double cone = diffuse_cone_gain_of(source);
  // The tail stands for the late reflections. Each comes from an image source, which is a mirror
  // image of the source in the walls. So the tail's level follows the gain of a typical image
  // source. A relative source has none, so it sends nothing.
  const double image_gain =
      bounded(source.number(gain) * cone * attenuation.gain_at(tail.middle_length()),
              source.number(min_gain), source.number(max_gain));
  const double level = source.flag(relative) ? 0 : image_gain * source.number(filter_gain);
  for (int i = instants.first; i < instants.end(); ++i)
    heard.tail_gain[i] = level * site.tail_send_gain() * tail.send_at(heard.distance[i]);
}

}  // namespace earshot::propagation
