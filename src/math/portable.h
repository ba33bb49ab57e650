#pragma once

#include <bit>
#include <cstdint>
#include <numbers>

#include "math/series.h"

/// Elementary functions that give the same bits on every machine, which those of the C library do
/// not. IEEE 754 fixes the results of `sqrt`, `floor` and `fmod`, so they need no replacement.
namespace earshot::portable {

struct SinCos {
  double sin;
  double cos;
};

/// Adding this to a double whose magnitude is below 2^51 leaves no bits for a fraction, and so
/// rounds the double to a whole number.
inline constexpr double kRoundingShift = 0x1.8p52;

/// The whole number nearest to `x`, whose magnitude is below 2^51. It vectorises on every CPU.
constexpr double nearest_whole(double x) { return (x + kRoundingShift) - kRoundingShift; }

/// `nearest_whole(x)` as an integer. Unlike a cast, it vectorises with AVX2.
constexpr std::int64_t nearest_integer(double x) {
  return std::bit_cast<std::int64_t>(x + kRoundingShift) -
         std::bit_cast<std::int64_t>(kRoundingShift);
}

/// The sine and cosine of an angle in turns (1 turn is 360 degrees). They are exact at each quarter
/// turn, and within 2e-16 elsewhere. The function is inline and has no branch, so that a loop over
/// it vectorises.
constexpr SinCos sincos_turns(double turns) {
  // The bound keeps the angle within the range of `nearest_whole`. Beyond it, a double is too
  // coarse to tell angles apart by less than a quarter turn.
  const double limited = bounded(turns, -0x1p50, 0x1p50);
  const double turn = limited - nearest_whole(limited);
  const double quarters = nearest_whole(4 * turn);
  const double x = (turn - quarters / 4) * (2 * std::numbers::pi);
  // The Taylor series, which for |x| <= pi/4 have converged by these terms.
  const double s = x * x;
  const double s2 = s * s;
  const double sin =
      x +
      x * s *
          ((-1.0 / 6 + s * (1.0 / 120)) +
           s2 * ((-1.0 / 5040 + s * (1.0 / 362880)) +
                 s2 * ((-1.0 / 39916800 + s * (1.0 / 6227020800)) - s2 * (1.0 / 1307674368000))));
  const double cos = 1 + s * ((-0.5 + s * (1.0 / 24)) +
                              s2 * ((-1.0 / 720 + s * (1.0 / 40320)) +
                                    s2 * ((-1.0 / 3628800 + s * (1.0 / 479001600)) +
                                          s2 * (-1.0 / 87178291200 + s * (1.0 / 20922789888000)))));
  // Rotate by the whole quarter turns, from -2 to 2 of them, whose cosine is `along` and whose sine
  // is `across`.
  const double along = 1 - greater(quarters, -quarters);
  const double across = quarters * (1 + along);
  return {sin * along + cos * across, cos * along - sin * across};
}

inline SinCos sincos_degrees(double degrees) { return sincos_turns(degrees / 360); }

/// The angle of the point (x, y), in [-180, 180] degrees.
double atan2_degrees(double y, double x);

/// The unit vector at an azimuth (to the left of ahead) and an elevation, in degrees.
Vec3 direction_of(double azimuth, double elevation);

double pow(double base, double exponent);
double log(double x);
double exp(double x);
double expm1(double x);

double decibels_to_gain(double decibels);

/// Returns minus infinity for a gain of 0.
double gain_to_decibels(double gain);

}  // namespace earshot::portable
