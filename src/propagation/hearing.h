#pragma once

#include "propagation/geometry.h"
#include "propagation/observation.h"
#include "propagation/surroundings.h"

namespace earshot::propagation {

/// How a source's sound gets to the listener.
enum class Travel { unspatialised, field, instant, delayed };

/// What is heard at several instants.
struct HeardSeries : mixer::Aims {
  Vec3Series position;
  Series<double> distance;
  Series<double> distance_gain;
  Series<double> cone_gain;

  Series<double> pitch;
  Series<double> doppler;
  Series<double> delay;

  [[nodiscard]] Heard operator[](int i) const {
    return {position[i], distance[i], distance_gain[i], cone_gain[i],
            gain[i],     pitch[i],    doppler[i],       delay[i]};
  }
};

/// Instants of a series that follow each other.
struct Instants {
  int first;
  int count;

  [[nodiscard]] int end() const { return first + count; }
};

/// A source as one path has it.
struct Origin {
  const al::Properties& source;  ///< all but the position and velocity
  const MotionSeries& path;      ///< those two, mirrored already
  const Geometry& geometry;
  Travel travel;

  [[nodiscard]] bool is_placed() const {
    return travel == Travel::instant || travel == Travel::delayed;
  }

  /// What the path's geometry does to the gain.
  [[nodiscard]] double path_gain() const {
    const bool has_images = is_placed() && !source.flag(al::Attribute::relative);
    return has_images || geometry.mirror.is_identity() ? geometry.gain : 0;
  }

  /// The cone's gain at an instant, with `outer_gain` outside it.
  [[nodiscard]] double cone_gain(double outer_gain, const Poses& listener, int instant) const;
};

/// A source's Doppler factor multiplies the world's.
inline double doppler_factor_of(const al::Properties& source, const al::Properties& world) {
  return world.number(al::Attribute::doppler_factor) *
         source.number(al::Attribute::source_doppler_factor);
}

/// Applies the gain and Doppler rules (OpenAL 1.1, 3.5). It sets all but the delay.
void hear(const Origin& origin, const Poses& listener, const Surroundings& surroundings,
          Instants instants, HeardSeries& heard);

}  // namespace earshot::propagation
