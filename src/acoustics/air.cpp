#include "acoustics/air.h"

#include <cmath>

#include "math/portable.h"

namespace earshot::acoustics {

// The numbers are those of ISO 9613-1. Temperature is taken relative to 20 degrees Celsius, and
// pressures relative to the standard atmosphere.
Air::Air(const Atmosphere& atmosphere) {
  using portable::exp;
  using portable::pow;
  constexpr double kTriplePoint = 273.16;  // of water, in kelvin
  const double kelvin = atmosphere.celsius + 273.15;
  const double relative_temperature = kelvin / 293.15;
  const double pressure = atmosphere.kilopascals / Atmosphere{}.kilopascals;
  // The pressure of water vapour in saturated air.
  const double saturation = pow(10, 4.6151 - 6.8346 * pow(kTriplePoint / kelvin, 1.261));
  // Molar concentration of water vapour, in percent.
  const double vapour = atmosphere.humidity * saturation / pressure;
  classical_ = 1.84e-11 * std::sqrt(relative_temperature) / pressure;
  oxygen_ = {pressure * (24 + 4.04e4 * vapour * (0.02 + vapour) / (0.391 + vapour)),
             0.01275 * exp(-2239.1 / kelvin) * pow(relative_temperature, -2.5)};
  nitrogen_ = {pressure / std::sqrt(relative_temperature) *
                   (9 + 280 * vapour * exp(-4.170 * (pow(relative_temperature, -1.0 / 3) - 1))),
               0.1068 * exp(-3352.0 / kelvin) * pow(relative_temperature, -2.5)};
}

}  // namespace earshot::acoustics
