// These are SLEEF's functions. Its "cinz ... purec" variants are plain C without fused
// multiply-adds, and give the same bits on every CPU. "u10" is an error of at most 1.0 ULP, and
// "u35" of 3.5 ULP.

#include "math/portable.h"

#include <sleef.h>

#include <cmath>
#include <numbers>

namespace earshot::portable {

double atan2_degrees(double y, double x) {
  return Sleef_cinz_atan2d1_u35purec(y, x) * (180 / std::numbers::pi);
}

Vec3 direction_of(double azimuth, double elevation) {
  const auto turn = sincos_degrees(azimuth);
  const auto rise = sincos_degrees(elevation);
  return {-turn.sin * rise.cos, rise.sin, -turn.cos * rise.cos};
}

double pow(double base, double exponent) { return Sleef_cinz_powd1_u10purec(base, exponent); }

double log(double x) { return Sleef_cinz_logd1_u10purec(x); }

double exp(double x) { return Sleef_cinz_expd1_u10purec(x); }

double expm1(double x) { return Sleef_cinz_expm1d1_u10purec(x); }

double decibels_to_gain(double decibels) { return Sleef_cinz_exp10d1_u10purec(decibels / 20); }

double gain_to_decibels(double gain) { return 20 * Sleef_cinz_log10d1_u10purec(gain); }

}  // namespace earshot::portable
