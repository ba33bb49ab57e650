#include <numbers>

#include "effects/circuits.h"
#include "effects/framewise.h"
#include "effects/glide.h"
#include "effects/oscillator.h"
#include "effects/state_variable.h"

namespace earshot::effects {
namespace {

/// Single-sideband modulation. Two chains of all-pass filters give the input a quarter turn apart,
/// with no latency.
class FrequencyShifter {
 public:
  static constexpr auto kDirections = kLeftAndRight;

  /// The poles that give an even ripple lie at equal steps of Jacobi's function sc, symmetrically
  /// about the middle of the band, and go to the two chains in turn.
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
    carrier_.set_step(held_turns(parameters.number("frequency"), rate_));
    left_.choose(parameters.number("left_direction"), frames);
    right_.choose(parameters.number("right_direction"), frames);
  }

  std::array<double, 2> next(double sample) {
    const double halved = sample * (std::numbers::sqrt2 / 2);  // each side has half the power
    std::array<double, 2> chains = {halved, halved};
    for (int i = 0; i < kPoles; ++i) chains[i % 2] = all_passes_[i].next(chains[i % 2]);
    const auto [lagging, leading] = chains;
    const auto [sin, cos] = portable::sincos_turns(carrier_.next());
    const std::array<double, 3> down_up_off = {leading * cos + lagging * sin,
                                               leading * cos - lagging * sin, halved};
    return {left_.next(down_up_off), right_.next(down_up_off)};
  }

  [[nodiscard]] double tail_seconds() const {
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

  /// Over this band they keep the other sideband 85 dB down at 48 kHz.
  static constexpr int kPoles = 24;
  static constexpr double kLowestHertz = 20;
  static constexpr double kHighestTurns = 0.48;

  /// sn/cn at a share of the quarter period, given the complementary modulus, by Landen's method.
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
  Selector<3> left_;
  Selector<3> right_;
};

}  // namespace

std::unique_ptr<Effect> make_frequency_shifter(const Parameters& parameters, int rate) {
  return std::make_unique<Framewise<FrequencyShifter>>(parameters, rate);
}

}  // namespace earshot::effects
