#include "propagation/hearing.h"

#include "acoustics/cone.h"
#include "acoustics/doppler.h"
#include "math/vectorized.h"

namespace earshot::propagation {
namespace {

using enum al::Attribute;

/// A head is as wide as sound travels in this time, in whatever unit the scene uses: 17 cm in air.
constexpr double kHeadSeconds = 0.0005;

/// Nearer than this, a source's direction fades out, so that it can pass through the listener.
double head_size(const al::Properties& source, const al::Properties& world) {
  const double head = world.number(speed_of_sound) * kHeadSeconds;
  const double reference = source.number(reference_distance);
  return reference > 0 ? lesser(head, reference) : head;
}

/// A relative source is worked out in the listener's frame, and any other in the world's. If it is
/// `kCarried`, the air stays behind as the two move together; with delay, the air moves with them.
template <bool kRelative, bool kCarried>
void locate(const al::Properties& source, const MotionSeries& __restrict path,
            const Poses& __restrict listener, const al::Properties& world, Instants instants,
            HeardSeries& __restrict heard) {
  const double most_shortening = 1 / head_size(source, world);
  const double sound_speed = world.number(speed_of_sound) * world.number(doppler_velocity);
  const double factor = world.number(doppler_factor);
  for (int i = instants.first; i < instants.end; ++i) {
    const acoustics::Basis basis = listener.basis(i);
    const Vec3 offset = kRelative ? path.value[i] : path.value[i] - listener.position[i];
    const Vec3 listener_velocity = kCarried    ? basis.to_local(listener.velocity[i])
                                   : kRelative ? Vec3{}
                                               : listener.velocity[i];
    const Vec3 source_velocity = kCarried ? path.rate[i] + listener_velocity : path.rate[i];
    const Vec3 local = kRelative ? offset : basis.to_local(offset);
    const double distance = length(offset);
    const double divisor = distance > 0 ? distance : 1;
    const Vec3 to_listener = offset * (-1 / divisor);
    heard.position.set(i, local);
    heard.distance[i] = distance;
    heard.direction.set(i, local * lesser(1 / divisor, most_shortening));
    heard.doppler[i] =
        acoustics::doppler_ratio(dot(source_velocity, to_listener),
                                 dot(listener_velocity, to_listener), sound_speed, factor);
  }
}

void apply_gains(const Origin& origin, const Poses& __restrict listener, Instants instants,
                 HeardSeries& __restrict heard) {
  const al::Properties& source = origin.source;
  const bool has_images = origin.travel != Travel::unplaced && !source.flag(relative);
  const double path_gain = has_images || origin.geometry.is_direct() ? origin.geometry.gain : 0;
  const double source_gain = source.number(gain);
  const double least = source.number(min_gain);
  const double most = source.number(max_gain);
  const double source_pitch = source.number(pitch);
  for (int i = instants.first; i < instants.end; ++i) {
    heard.gain[i] =
        bounded(source_gain * (heard.distance_gain[i] * heard.cone_gain[i]), least, most) *
        listener.gain[i] * path_gain;
    heard.pitch[i] = source_pitch;
  }
}

void place(const Origin& origin, const Poses& listener, const Surroundings& surroundings,
           Instants instants, HeardSeries& heard) {
  const auto& [source, path, geometry, travel] = origin;
  const bool is_relative = source.flag(relative);
  if (!is_relative) {
    locate<false, false>(source, path, listener, surroundings.world, instants, heard);
  } else if (travel == Travel::delayed) {
    locate<true, false>(source, path, listener, surroundings.world, instants, heard);
  } else {
    locate<true, true>(source, path, listener, surroundings.world, instants, heard);
  }
  acoustics::distance_gains(
      surroundings.model_of(source),
      {source.number(reference_distance), source.number(max_distance),
       source.number(rolloff_factor)},
      std::span(heard.distance).subspan(instants.first, instants.end - instants.first),
      &heard.distance_gain[instants.first]);
  for (int i = instants.first; i < instants.end; ++i) heard.cone_gain[i] = 1;
  if (source.vector(direction) != Vec3{}) {
    const acoustics::Cone cone{source.number(cone_inner_angle), source.number(cone_outer_angle),
                               source.number(cone_outer_gain)};
    for (int i = instants.first; i < instants.end; ++i) {
      heard.cone_gain[i] =
          acoustics::cone_gain(cone, geometry.image_of_vector(source.vector(direction)),
                               (is_relative ? Vec3{} : listener.position[i]) - path.value[i]);
    }
  }
}

void leave_unplaced(Instants instants, HeardSeries& heard) {
  for (int i = instants.first; i < instants.end; ++i) {
    heard.position.set(i, {});
    heard.direction.set(i, {});
    heard.distance[i] = 0;
    heard.distance_gain[i] = heard.cone_gain[i] = heard.doppler[i] = 1;
  }
}

}  // namespace

EARSHOT_VECTORIZED void hear(const Origin& origin, const Poses& listener,
                             const Surroundings& surroundings, Instants instants,
                             HeardSeries& heard) {
  if (origin.travel == Travel::unplaced) {
    leave_unplaced(instants, heard);
  } else {
    place(origin, listener, surroundings, instants, heard);
  }
  apply_gains(origin, listener, instants, heard);
}

}  // namespace earshot::propagation
