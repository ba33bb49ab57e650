#include "acoustics/rt60.h"

#include <algorithm>
#include <numbers>

#include "math/portable.h"

namespace earshot::acoustics {
namespace {

/// Fits the absorption of the first `octaves` bands, whose frequencies `band_of(index)` gives. It
/// works by fixed-point iteration, starting from Eyring's formula. The decay rate is nearly
/// proportional to the walls' exponent, -ln(1 - absorption), plus a term for the air. So each round
/// scales the exponent by the ratio of the predicted T30 to the wanted one.
template <class BandOf>
FittedAbsorption fit(Room room, const Medium& medium, const DecayModel& model,
                     const Octaves& wanted, int octaves, const BandOf& band_of) {
  constexpr double kMinExponent = 1e-5;
  constexpr double kMaxExponent = 4.6;                // an absorption of 0.99
  constexpr double kNepers = 6 * std::numbers::ln10;  // 60 dB of energy
  const Vec3 size = room.size();
  // Sound bounces once in each mean free path, which is 4 * volume / surface.
  const double bounces_per_second = medium.speed * (1 / size.x + 1 / size.y + 1 / size.z) / 2;
  Octaves exponents{};
  for (int octave = 0; octave < kOctaves; ++octave)
    exponents[octave] = kNepers / (wanted[octave] * bounces_per_second);
  FittedAbsorption fitted{};
  for (int round = 0; round < 40; ++round) {
    for (int octave = 0; octave < kOctaves; ++octave) {
      // A broadband fit has one band, whose exponent every octave takes.
      exponents[octave] = std::clamp(exponents[octave % octaves], kMinExponent, kMaxExponent);
      fitted.absorption[octave] = -portable::expm1(-exponents[octave]);
    }
    room.absorption.fill(fitted.absorption);
    const bool is_rough = round == 0 && model.predict_roughly;
    fitted.decay =
        std::make_shared<const Decay>((is_rough ? model.predict_roughly : model.predict)(room));
    double worst = 0;
    for (int octave = 0; octave < octaves; ++octave) {
      const Band band = band_of(octave);
      fitted.t30[octave] = fitted.decay->t30(band);
      const double ratio = std::clamp(fitted.t30[octave] / wanted[octave], 0.5, 2.0);
      // The air causes the fraction `air_share` of the wanted decay, and the walls only the rest.
      // So the walls must change by more than the ratio. The floor of 0.3 limits that step.
      const double air_share =
          medium.energy_loss(band.low) * medium.speed * wanted[octave] / kNepers;
      exponents[octave] *= portable::pow(ratio, 1 / std::max(0.3, 1 - air_share));
      worst = std::max(worst, std::abs(ratio - 1));
    }
    if (worst < 0.002 && !is_rough) break;  // every band is within 0.2% of its wanted time
  }
  // A broadband fit reports its one time for every octave.
  std::fill(fitted.t30.begin() + octaves, fitted.t30.end(), fitted.t30[0]);
  return fitted;
}

}  // namespace

FittedAbsorption fit_absorption(const Room& room, const Medium& medium, const DecayModel& model,
                                double t30, double highest_hertz) {
  return fit(room, medium, model, in_all_octaves(t30), 1,
             [&](int /*octave*/) { return Band::up_to(highest_hertz); });
}

FittedAbsorption fit_absorption(const Room& room, const Medium& medium, const DecayModel& model,
                                const Octaves& t30) {
  return fit(room, medium, model, t30, kOctaves, Band::octave);
}

}  // namespace earshot::acoustics
