#include "propagation/hearing.h"

#include "acoustics/cone.h"
#include "acoustics/doppler.h"
#include "propagation/filter_gains.h"
#include "propagation/site_gains.h"
#include "simd/vectorized.h"

namespace earshot::propagation {
namespace {

using enum al::Attribute;

/// A head is as wide as the distance that sound travels in this time: 17 cm in air. Giving it as a
/// time makes it independent of the scene's unit of length.
constexpr double kHeadSeconds = 0.0005;

/// The distance within which a source's direction fades out, so that the source can pass through
/// the listener without a jump. It is the head's width, or the source's reference distance if that
/// is smaller and not 0.
double head_size(const al::Properties& source, const al::Properties& world) {
  // Games pan a relative source with no rolloff on a unit circle, whatever their units are. So for
  // such a source, a high speed of sound must not make the head larger than its default of 0.17
  // units.
  const bool is_panned = source.flag(relative) && source.number(rolloff_factor) == 0;
  const double speed = world.number(speed_of_sound);
  const double head =
      (is_panned ? lesser(speed, al::info(speed_of_sound).initial.x) : speed) * kHeadSeconds;
  const double reference = source.number(reference_distance);
  return reference > 0 ? lesser(head, reference) : head;
}

/// Sets the position, distance, direction and Doppler ratio. A relative source (`kRelative`) is
/// worked out in the listener's coordinates, and any other in the world's. With `kCarried`, the
/// listener and a relative source move together through still air. Without it, as under distance
/// delay, the air moves with them.
template <bool kRelative, bool kCarried>
EARSHOT_VECTOR_INLINE void locate(const al::Properties& source,
                                  const MotionSeries& __restrict motion,
                                  const Poses& __restrict listener, const al::Properties& world,
                                  Instants instants, HeardSeries& __restrict heard) {
  const double per_head_width = 1 / head_size(source, world);
  const double sound_speed = world.number(speed_of_sound) * world.number(doppler_velocity);
  const double factor = doppler_factor_of(source, world);
  for (int i = instants.first; i < instants.end(); ++i) {
    const acoustics::Basis basis = listener.basis(i);
    const Vec3 offset = kRelative ? motion.value[i] : motion.value[i] - listener.position[i];
    const Vec3 listener_velocity = kCarried    ? basis.to_local(listener.velocity[i])
                                   : kRelative ? Vec3{}
                                               : listener.velocity[i];
    const Vec3 source_velocity = kCarried ? motion.rate[i] + listener_velocity : motion.rate[i];
    const Vec3 local = kRelative ? offset : basis.to_local(offset);
    const double distance = length(offset);
    const double divisor = distance > 0 ? distance : 1;
    const Vec3 to_listener = offset * (-1 / divisor);
    heard.position.set(i, local);
    heard.distance[i] = distance;
    // The direction has the length 1, but shrinks towards 0 inside the head.
    heard.direction.set(i, local * lesser(1 / divisor, per_head_width));
    heard.head_widths[i] = distance * per_head_width;
    heard.doppler[i] =
        acoustics::doppler_ratio(dot(source_velocity, to_listener),
                                 dot(listener_velocity, to_listener), sound_speed, factor);
  }
}

/// Sets the final gain and the pitch.
EARSHOT_VECTOR_INLINE void apply_gains(const Origin& origin, const Poses& __restrict listener,
                                       Instants instants, HeardSeries& __restrict heard) {
  const al::Properties& source = origin.source;
  const double path_gain = origin.path_gain();
  const double source_gain = source.number(gain);
  const double least = source.number(min_gain);
  const double most = source.number(max_gain);
  const double source_pitch = source.number(pitch);
  for (int i = instants.first; i < instants.end(); ++i) {
    heard.gain[i] =
        bounded(source_gain * (heard.distance_gain[i] * heard.cone_gain[i]), least, most) *
        listener.gain[i] * path_gain;
    heard.pitch[i] = source_pitch;
  }
}

/// Sets all that depends on where the source is: what `locate` sets, and the distance and cone
/// gains.
EARSHOT_VECTOR_INLINE void spatialise(const Origin& origin, const Poses& listener,
                                      const Surroundings& surroundings, Instants instants,
                                      HeardSeries& heard) {
  const auto& [source, motion, geometry, travel] = origin;
  const bool is_relative = source.flag(relative);
  if (!is_relative) {
    locate</*kRelative=*/false, /*kCarried=*/false>(source, motion, listener, surroundings.world,
                                                    instants, heard);
  } else if (travel == Travel::delayed) {
    locate</*kRelative=*/true, /*kCarried=*/false>(source, motion, listener, surroundings.world,
                                                   instants, heard);
  } else {
    locate</*kRelative=*/true, /*kCarried=*/true>(source, motion, listener, surroundings.world,
                                                  instants, heard);
  }
  const acoustics::Attenuation attenuation = surroundings.attenuation_of(source);
  if (attenuation.curve != nullptr) {
    for (int i = instants.first; i < instants.end(); ++i)
      heard.distance_gain[i] = attenuation.curve->gain_at(heard.distance[i]);
  } else {
    acoustics::distance_gains(attenuation.model, attenuation.rolloff,
                              std::span(heard.distance).subspan(instants.first, instants.count),
                              &heard.distance_gain[instants.first]);
  }
  for (int i = instants.first; i < instants.end(); ++i) heard.cone_gain[i] = 1;
  if (source.vector(direction) != Vec3{}) {
    for (int i = instants.first; i < instants.end(); ++i)
      heard.cone_gain[i] = origin.cone_gain(source.number(cone_outer_gain), listener, i);
  }
  // A source with a radius has a blurred direction, which a shorter direction vector stands for.
  if (const double size = source.number(radius); size > 0) {
    for (int i = instants.first; i < instants.end(); ++i)
      heard.direction.set(i, heard.direction[i] * acoustics::sharpness(heard.distance[i], size));
  }
}

/// Sets a sound field's axes in the listener's coordinates. The field stays fixed in the world
/// while the listener turns, unless its source is relative.
__attribute__((noinline)) void turn_field(const al::Properties& source, const Poses& listener,
                                          Instants instants, HeardSeries& heard) {
  const acoustics::Basis own = acoustics::basis_from(source.vector(at), source.vector(up));
  for (int i = instants.first; i < instants.end(); ++i) {
    const acoustics::Basis head = source.flag(relative) ? acoustics::Basis{} : listener.basis(i);
    heard.axes[0].set(i, head.to_local(own.right));
    heard.axes[1].set(i, head.to_local(own.up));
    heard.axes[2].set(i, head.to_local(own.back));
  }
}

EARSHOT_VECTOR_INLINE void leave_unspatialised(Instants instants, HeardSeries& heard) {
  for (int i = instants.first; i < instants.end(); ++i) {
    heard.position.set(i, {});
    heard.direction.set(i, {});
    heard.distance[i] = heard.head_widths[i] = 0;
    heard.distance_gain[i] = heard.cone_gain[i] = heard.doppler[i] = 1;
  }
}

}  // namespace

double Origin::cone_gain(double outer_gain, const Poses& listener, int instant) const {
  const Vec3 ear = source.flag(relative) ? Vec3{} : listener.position[instant];
  return acoustics::cone_gain(
      {source.number(cone_inner_angle), source.number(cone_outer_angle), outer_gain},
      geometry.mirror.image_of_vector(source.vector(direction)), ear - motion.value[instant]);
}

void hear(const Origin& origin, const Poses& listener, const Surroundings& surroundings,
          Instants instants, HeardSeries& heard) {
  simd::vectorized([&, instants] {
    simd::also_for_one(instants.count, [&](int count) {
      const Instants range{instants.first, count};
      if (origin.is_spatialised()) {
        spatialise(origin, listener, surroundings, range, heard);
      } else {
        leave_unspatialised(range, heard);
      }
      apply_gains(origin, listener, range, heard);
    });
    if (origin.travel == Travel::field) turn_field(origin.source, listener, instants, heard);
    if (surroundings.has_air_or_tail() && origin.is_spatialised())
      aim_through_site(origin, surroundings, instants, heard);
    heard.filters.used = origin.source.has_used_efx();
    if (heard.filters.used) aim_filters(origin, listener, surroundings, instants, heard);
  });
}

__attribute__((flatten)) void hear_plainly(const al::Properties& source, const Geometry& geometry,
                                           const Surroundings& surroundings, PlainlyHeard& result) {
  const Poses& listener = surroundings.poses();
  // A position that is not automated stands still, and so does a velocity that follows it.
  const Vec3 rate = source.velocity_follows_position() ? Vec3{} : source.vector(velocity);
  MotionSeries motion;
  motion.set(0, {source.vector(position), rate});
  const Origin origin{source, motion, geometry, Travel::instant};
  HeardSeries heard;
  spatialise(origin, listener, surroundings, {0, 1}, heard);
  apply_gains(origin, listener, {0, 1}, heard);
  result = {heard.gain[0], heard.direction[0], heard.pitch[0], heard.doppler[0]};
}

}  // namespace earshot::propagation
