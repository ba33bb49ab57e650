// Works out how a source sounds at the listener, by OpenAL's formulas. A path is the direct sound
// or one reflection. The work is done for one path at a time, and for a series of instants at once
// so that it vectorises.

#pragma once

#include "propagation/geometry.h"
#include "propagation/observation.h"
#include "propagation/surroundings.h"

namespace earshot::propagation {

/// How a source's sound gets to the listener.
enum class Travel {
  unspatialised,  ///< channel by channel, with no position
  field,          ///< as an ambisonic sound field, which has only an orientation
  instant,        ///< from the source's position, with no travel time
  delayed,        ///< from the source's position, at the speed of sound
};

/// What is heard of one source over one path, at several instants. The base class has what the
/// mixer needs, so that a voice reads it without a copy. See Heard for the other members.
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

/// A range of consecutive instants in a Series.
struct Instants {
  int first;
  int count;

  [[nodiscard]] int end() const { return first + count; }
};

/// A source as it was when the sound that one path delivers left it.
struct Origin {
  const al::Properties& source;  ///< its attributes, apart from position and velocity
  const MotionSeries& motion;    ///< its position and velocity, mirrored for an image source
  const Geometry& geometry;
  Travel travel;

  [[nodiscard]] bool is_spatialised() const {
    return travel == Travel::instant || travel == Travel::delayed;
  }

  /// The gain of the walls along the path. A relative or unspatialised sound is not reflected, so
  /// for such a sound it is 0 on every reflected path.
  [[nodiscard]] double path_gain() const {
    const bool has_images = is_spatialised() && !source.flag(al::Attribute::relative);
    return has_images || geometry.mirror.is_identity() ? geometry.gain : 0;
  }

  /// The cone's gain towards the listener at an instant, given the gain outside the outer cone.
  [[nodiscard]] double cone_gain(double outer_gain, const Poses& listener, int instant) const;
};

/// A source's Doppler factor multiplies the world's.
inline double doppler_factor_of(const al::Properties& source, const al::Properties& world) {
  return world.number(al::Attribute::doppler_factor) *
         source.number(al::Attribute::source_doppler_factor);
}

/// Works out what is heard at `instants`: direction, distance attenuation, cone, Doppler shift and
/// filters (OpenAL 1.1, 3.5). It sets all of `heard` but the delay.
void hear(const Origin& origin, const Poses& listener, const Surroundings& surroundings,
          Instants instants, HeardSeries& heard);

/// All that a plain source's voice needs of what is heard at one instant. A source is plain if it
/// is heard directly and at once, and nothing of it is automated, filtered or sent.
struct PlainlyHeard {
  double gain;
  Vec3 direction;
  double pitch;
  double doppler;
};

/// Whether a spatialised source without distance delay is plain on this path.
inline bool is_plain(const al::Properties& source, const Geometry& geometry,
                     const Surroundings& surroundings) {
  return !source.is_automated() && !source.has_used_efx() && !source.has_fader() &&
         geometry.is_main() && !surroundings.has_air_or_tail();
}

/// A quicker `hear`, for a plain source at the end of the first tick that `surroundings` is
/// prepared for.
void hear_plainly(const al::Properties& source, const Geometry& geometry,
                  const Surroundings& surroundings, PlainlyHeard& result);

}  // namespace earshot::propagation
