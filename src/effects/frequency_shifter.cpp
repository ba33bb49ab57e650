// The frequency shifter of EFX, OpenAL's effects extension. Framewise (framewise.h) wraps the class
// below as an Effect. Framewise calls `next` for each frame, and `set` with new parameters and the
// number of frames over which to ramp to them. From stability.h, `flushed` zeroes an inaudibly
// small value, `clamped_turns` converts hertz to cycles per frame, and `passes_to_fade` counts how
// often a gain must be applied to lose 100 dB.

#include <numbers>

#include "effects/circuits.h"
#include "effects/framewise.h"
#include "effects/glide.h"
#include "effects/oscillator.h"
#include "effects/state_variable.h"

namespace earshot::effects {
namespace {

/// EFX's frequency shifter, by single-sideband modulation. That needs two copies of the input that
/// are 90 degrees apart in phase. Here they come from a Hilbert transformer made of two chains of
/// first-order all-pass filters. Unlike an FIR Hilbert transformer, it needs no fixed delay.
class FrequencyShifter {
 public:
  static constexpr auto kDirections = kLeftAndRight;

  /// Designs the chains for an equiripple phase difference. The poles are Jacobi's elliptic
  /// function sc at equal steps. They lie symmetrically about the band's geometric middle, and
  /// alternate between the two chains.
  explicit FrequencyShifter(int rate) : rate_(rate) {
    const double low = prewarped(kLowestHertz / rate);
    const double high = prewarped(kHighestTurns);
    const auto coefficient = [](double pole) { return (pole - 1) / (pole + 1); };
    for (int i = 0; i < kPoles / 2; ++i) {
      const double sc = jacobi_sc((i + 0.5) / kPoles, low / high);
      all_passes_[i].coefficient = coefficient(low * sc);
      all_passes_[kPoles - 1 - i].coefficient = coefficient(high / sc);
    }
  }

  void set(const Parameters& parameters, int frames) {
    carrier_.set_step(clamped_turns(parameters.number("frequency"), rate_));
    left_.choose(parameters.number("left_direction"), frames);
    right_.choose(parameters.number("right_direction"), frames);
  }

  std::array<double, 2> next(double sample) {
    const double per_side = sample * (std::numbers::sqrt2 / 2);  // each side has half the power
    std::array<double, 2> chains = {per_side, per_side};
    for (int i = 0; i < kPoles; ++i) chains[i % 2] = all_passes_[i].next(chains[i % 2]);
    const auto [lagging, leading] = chains;
    const auto [sin, cos] = portable::sincos_turns(carrier_.next());
    const std::array<double, 3> down_up_off = {leading * cos + lagging * sin,
                                               leading * cos - lagging * sin, per_side};
    return {left_.next(down_up_off), right_.next(down_up_off)};
  }

  [[nodiscard]] double ring_out_seconds() const {
    // The first all-pass filter has the lowest pole, and so rings longest.
    return passes_to_fade(all_passes_[0].coefficient) / rate_;
  }

 private:
  struct AllPass {
    double next(double sample) {
      const double passed = coefficient * sample + state;
      state = flushed(sample - coefficient * passed);
      return passed;
    }

    double coefficient = 0;
    double state = 0;
  };

  /// At 48 kHz, this many poles keep the unwanted sideband 85 dB down from kLowestHertz to
  /// kHighestTurns.
  static constexpr int kPoles = 24;
  static constexpr double kLowestHertz = 20;
  static constexpr double kHighestTurns = 0.48;  ///< in cycles per frame

  /// Jacobi's sc = sn/cn at the fraction `share` of its quarter period, given the complementary
  /// modulus. It is computed by Landen's transformation.
  static double jacobi_sc(double share, double complement) {
    std::array<double, 10> moduli{};
    for (double& modulus : moduli) {
      modulus = (1 - complement) / (1 + complement);
      complement = 2 * std::sqrt(complement) / (1 + complement);
    }
    std::ranges::reverse(moduli);
    double sn = sine_wave(share / 4);
    for (const double k : moduli) sn = (1 + k) * sn / (1 + k * sn * sn);
    return sn / std::sqrt(1 - sn * sn);
  }

  double rate_;
  std::array<AllPass, kPoles> all_passes_;
  Oscillator carrier_;
  /// Each side plays the sound shifted down, shifted up or unshifted, and crossfades on a change.
  Selector<3> left_;
  Selector<3> right_;
};

}  // namespace

std::unique_ptr<Effect> make_frequency_shifter(const Parameters& parameters, int rate) {
  return std::make_unique<Framewise<FrequencyShifter>>(parameters, rate);
}

}  // namespace earshot::effects
