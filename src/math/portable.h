#pragma once

#include "math/vec3.h"

/// Elementary functions with the same bits on every machine, which libm's do not have.
/// `sqrt`, `floor` and `fmod` are exact in IEEE 754 and need no stand-in.
namespace earshot::portable {

struct SinCos {
  double sin;
  double cos;
};

/// Sine and cosine of an angle in whole turns; exact at each quarter turn.
SinCos sincos_turns(double turns);

inline SinCos sincos_degrees(double degrees) { return sincos_turns(degrees / 360); }

/// The angle of the point (x, y), in [-180, 180] degrees.
double atan2_degrees(double y, double x);

/// The unit vector at an azimuth (to the left of ahead) and an elevation, in degrees.
Vec3 direction_of(double azimuth, double elevation);

double pow(double base, double exponent);
double log(double x);
double expm1(double x);

double decibels_to_gain(double decibels);

/// Minus infinity for a gain of 0.
double gain_to_decibels(double gain);

}  // namespace earshot::portable
