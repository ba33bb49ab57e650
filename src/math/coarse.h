#pragma once

#include <bit>
#include <cstdint>

#include "math/min_max.h"

/// Functions of floats that are good to about five digits, for work that is random anyway, such as
/// tracing rays and making noise. They have no branch, so loops over them vectorise, and they give
/// the same bits on every machine.
namespace earshot::coarse {

/// Adding this to a float whose magnitude is below 2^22 rounds it to a whole number.
inline constexpr float kRoundingShift = 0x1.8p23F;

struct SinCos {
  float sin;
  float cos;
};

/// The sine and cosine of an angle in turns (1 turn is 360 degrees).
constexpr SinCos sincos_turns(float turns) {
  const float limited = bounded(turns, -0x1p21F, 0x1p21F);
  // The Taylor series of half the angle, which lies within a quarter turn of 0.
  const float x = (limited - ((limited + kRoundingShift) - kRoundingShift)) * 3.14159265F;
  const float s = x * x;
  const float sin =
      x + x * s * (-1.F / 6 + s * (1.F / 120 + s * (-1.F / 5040 + s * (1.F / 362880))));
  const float cos =
      1 + s * (-0.5F + s * (1.F / 24 + s * (-1.F / 720 + s * (1.F / 40320 - s * (1.F / 3628800)))));
  return {2 * sin * cos, cos * cos - sin * sin};
}

/// 2 to the power of `x`, which is first held between -40 and 40.
constexpr float exp2(float x) {
  const float limited = bounded(x, -40.F, 40.F);
  const float shifted = limited + kRoundingShift;
  const float y = (limited - (shifted - kRoundingShift)) * 0.69314718F;
  // The low bits of `shifted` are the whole part of `x`, which becomes a float's exponent.
  const auto scale = std::bit_cast<float>((std::bit_cast<std::uint32_t>(shifted) + 127) << 23);
  return scale * (1 + y * (1 + y * (0.5F + y * (1.F / 6 + y * (1.F / 24)))));
}

/// The logarithm to base 2 of a positive float that is not denormal.
constexpr float log2(float x) {
  const auto bits = std::bit_cast<std::int32_t>(x);
  const auto mantissa = std::bit_cast<float>((bits & 0x7FFFFF) | 0x3F800000);
  // The series of ln(m) = 2 artanh((m - 1) / (m + 1)).
  const float y = (mantissa - 1) / (mantissa + 1);
  const float s = y * y;
  return static_cast<float>((bits >> 23) - 127) +
         2.88539008F * y * (1 + s * (1.F / 3 + s * (1.F / 5 + s * (1.F / 7))));
}

/// Random bits from a counter, by Wellons's `lowbias32` hash. Unlike `Random`, it needs only 32-bit
/// products, which every vector unit has.
constexpr std::uint32_t hash(std::uint32_t counter) {
  std::uint32_t bits = (counter ^ (counter >> 16)) * 0x7FEB352DU;
  bits = (bits ^ (bits >> 15)) * 0x846CA68BU;
  return bits ^ (bits >> 16);
}

/// `bits` / 2^32, as a fraction in [0, 1).
constexpr float fraction(std::uint32_t bits) {
  return static_cast<float>(static_cast<std::int32_t>(bits >> 8)) * 0x1p-24F;
}

}  // namespace earshot::coarse
