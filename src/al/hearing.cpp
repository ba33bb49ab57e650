#include "al/hearing.h"

#include <algorithm>

#include "acoustics/cone.h"
#include "acoustics/doppler.h"

namespace earshot::al {
namespace {

using enum Attribute;

/// A head is as wide as sound travels in this time, in whatever unit the scene uses: 17 cm in air.
constexpr double kHeadSeconds = 0.0005;

double final_gain(double attenuation, const Properties& source, const Pose& listener) {
  const double unbounded = std::max(source.number(gain) * attenuation, source.number(min_gain));
  return std::min(unbounded, source.number(max_gain)) * listener.gain;
}

/// Nearer than this, a source's direction fades out, so that it can pass through the listener.
double head_size(const Properties& source, const Properties& world) {
  const double head = world.number(speed_of_sound) * kHeadSeconds;
  const double reference = source.number(reference_distance);
  return reference > 0 ? std::min(head, reference) : head;
}

}  // namespace

Heard hear_placed(const Properties& source, const Pose& listener,
                  const Surroundings& surroundings) {
  const Properties& world = surroundings.world;
  // A relative source is worked out in the listener's frame, any other in the world's.
  Vec3 offset = source.vector(position);
  Vec3 source_velocity = source.vector(velocity);
  Vec3 listener_velocity = listener.velocity;
  Heard heard;
  if (source.flag(relative)) {
    listener_velocity = listener.basis.to_local(listener_velocity);
    source_velocity = source_velocity + listener_velocity;
    heard.position = offset;
  } else {
    offset = offset - listener.position;
    heard.position = listener.basis.to_local(offset);
  }
  heard.distance = length(offset);
  heard.direction = heard.position / std::max(heard.distance, head_size(source, world));

  heard.distance_gain =
      acoustics::distance_gain(surroundings.model_of(source).model, heard.distance,
                               {source.number(reference_distance), source.number(max_distance),
                                source.number(rolloff_factor)});
  heard.cone_gain =
      acoustics::cone_gain({source.number(cone_inner_angle), source.number(cone_outer_angle),
                            source.number(cone_outer_gain)},
                           source.vector(direction), -offset);
  heard.gain = final_gain(heard.distance_gain * heard.cone_gain, source, listener);

  heard.pitch = source.number(pitch);
  if (heard.distance > 0) {
    const Vec3 to_listener = offset * (-1 / heard.distance);
    heard.doppler = acoustics::doppler_ratio(
        dot(source_velocity, to_listener), dot(listener_velocity, to_listener),
        world.number(speed_of_sound) * world.number(doppler_velocity),
        world.number(doppler_factor));
  }
  return heard;
}

Heard hear_unplaced(const Properties& source, const Pose& listener) {
  Heard heard;
  heard.gain = final_gain(1, source, listener);
  heard.pitch = source.number(pitch);
  return heard;
}

}  // namespace earshot::al
