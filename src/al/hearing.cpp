#include "al/hearing.h"

#include "acoustics/cone.h"
#include "acoustics/doppler.h"
#include "math/vectorized.h"

namespace earshot::al {
namespace {

using enum Attribute;

/// A head is as wide as sound travels in this time, in whatever unit the scene uses: 17 cm in air.
constexpr double kHeadSeconds = 0.0005;

/// Nearer than this, a source's direction fades out, so that it can pass through the listener.
double head_size(const Properties& source, const Properties& world) {
  const double head = world.number(speed_of_sound) * kHeadSeconds;
  const double reference = source.number(reference_distance);
  return reference > 0 ? lesser(head, reference) : head;
}

/// A relative source is worked out in the listener's frame, and any other in the world's.
template <bool kRelative>
void locate(const Properties& source, const MotionSeries& __restrict path,
            const Poses& __restrict listener, const Properties& world, Instants instants,
            HeardSeries& __restrict heard) {
  const double most_shortening = 1 / head_size(source, world);
  const double sound_speed = world.number(speed_of_sound) * world.number(doppler_velocity);
  const double factor = world.number(doppler_factor);
  for (int i = instants.first; i < instants.end; ++i) {
    const acoustics::Basis basis = listener.basis(i);
    const Vec3 offset = kRelative ? path.value[i] : path.value[i] - listener.position[i];
    const Vec3 listener_velocity =
        kRelative ? basis.to_local(listener.velocity[i]) : listener.velocity[i];
    const Vec3 source_velocity = kRelative ? path.rate[i] + listener_velocity : path.rate[i];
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

void apply_gains(const Properties& source, const Poses& __restrict listener, Instants instants,
                 HeardSeries& __restrict heard) {
  const double source_gain = source.number(gain);
  const double least = source.number(min_gain);
  const double most = source.number(max_gain);
  const double source_pitch = source.number(pitch);
  for (int i = instants.first; i < instants.end; ++i) {
    heard.gain[i] =
        bounded(source_gain * (heard.distance_gain[i] * heard.cone_gain[i]), least, most) *
        listener.gain[i];
    heard.pitch[i] = source_pitch;
  }
}

}  // namespace

EARSHOT_VECTORIZED void hear_placed(const Properties& source, const MotionSeries& path,
                                    const Poses& listener, const Surroundings& surroundings,
                                    Instants instants, HeardSeries& heard) {
  const bool is_relative = source.flag(relative);
  if (is_relative) {
    locate<true>(source, path, listener, surroundings.world, instants, heard);
  } else {
    locate<false>(source, path, listener, surroundings.world, instants, heard);
  }
  acoustics::distance_gains(
      surroundings.model_of(source).model,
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
          acoustics::cone_gain(cone, source.vector(direction),
                               (is_relative ? Vec3{} : listener.position[i]) - path.value[i]);
    }
  }
  apply_gains(source, listener, instants, heard);
}

void hear_unplaced(const Properties& source, const Poses& listener, Instants instants,
                   HeardSeries& heard) {
  for (int i = instants.first; i < instants.end; ++i) {
    heard.position.set(i, {});
    heard.direction.set(i, {});
    heard.distance[i] = 0;
    heard.distance_gain[i] = heard.cone_gain[i] = heard.doppler[i] = 1;
  }
  apply_gains(source, listener, instants, heard);
}

}  // namespace earshot::al
