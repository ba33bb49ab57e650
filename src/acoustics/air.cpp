#include "acoustics/air.h"

#include <cmath>

#include "math/portable.h"

namespace earshot::acoustics {

Air::Air(const Atmosphere& atmosphere) {
  using portable::exp;
  using portable::pow;
  constexpr double kTriplePoint = 273.16;
  const double kelvin = atmosphere.celsius + 273.15;
  const double warmth = kelvin / 293.15;
  const double pressure = atmosphere.kilopascals / Atmosphere{}.kilopascals;
  const double saturation = pow(10, 4.6151 - 6.8346 * pow(kTriplePoint / kelvin, 1.261));
  const double vapour = atmosphere.humidity * saturation / pressure;  // percent of the molecules
  classical_ = 1.84e-11 * std::sqrt(warmth) / pressure;
  oxygen_ = {pressure * (24 + 4.04e4 * vapour * (0.02 + vapour) / (0.391 + vapour)),
             0.01275 * exp(-2239.1 / kelvin) * pow(warmth, -2.5)};
  nitrogen_ = {
      pressure / std::sqrt(warmth) * (9 + 280 * vapour * exp(-4.170 * (pow(warmth, -1.0 / 3) - 1))),
      0.1068 * exp(-3352.0 / kelvin) * pow(warmth, -2.5)};
}

}  // namespace earshot::acoustics
