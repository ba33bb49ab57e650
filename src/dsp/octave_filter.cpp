#include "dsp/octave_filter.h"

#include <numbers>
#include <numeric>
#include <optional>

#include "dsp/block_filter.h"
#include "math/linear_system.h"
#include "math/portable.h"

namespace earshot::dsp {
namespace {

constexpr double kNepersADecibel = std::numbers::ln10 / 20;

/// A graphic equaliser: an overall gain, then a third-order Butterworth high shelf between each
/// octave band and the next (Holters and Zölzer, 2006). Its `levels` are in nepers, the natural
/// logarithm of a gain: first the overall gain, then the height of each shelf. Frequencies are
/// warped as by the bilinear transform.
class ShelfCascade {
 public:
  explicit ShelfCascade(int rate) {
    const auto warped = [rate](double hertz) {
      const auto [sin, cos] = portable::sincos_turns(hertz / rate / 2);
      return sin / cos;
    };
    // Bands near or above the Nyquist frequency are left out.
    for (; octaves_ < kOctaves && octave_center(octaves_) < 0.45 * rate; ++octaves_) {
      centers_[octaves_] = warped(octave_center(octaves_));
      if (octaves_ > 0) corners_[octaves_] = std::sqrt(centers_[octaves_ - 1] * centers_[octaves_]);
    }
  }

  /// Finds, by Newton's method, the levels that give the `wanted` response in nepers at the band
  /// centres. Empty if the shelves are not steep enough for it.
  [[nodiscard]] std::optional<Octaves> levels_for(const Octaves& wanted) const {
    constexpr double kMostLevel = 30 * kNepersADecibel;
    const auto size = static_cast<std::size_t>(octaves_);
    Octaves levels{wanted[0]};
    for (int round = 0; round < 20; ++round) {
      // The normal equations of this round's step: `matrix * steps = values`.
      std::vector<double> matrix(size * size);
      std::vector<double> values(size);
      double worst = 0;
      for (std::size_t octave = 0; octave < size; ++octave) {
        Octaves slopes{};
        const double error = wanted[octave] - response(levels, centers_[octave], slopes);
        worst = std::max(worst, std::abs(error));
        for (std::size_t i = 0; i < size; ++i) {
          values[i] += slopes[i] * error;
          for (std::size_t j = 0; j < size; ++j) matrix[i * size + j] += slopes[i] * slopes[j];
        }
      }
      // A steep shelf goes on rising beyond the outermost band centres, so a fit is refused if it
      // boosts either end of the spectrum by 2 dB or more.
      const double highest =
          std::max(levels[0], std::accumulate(levels.begin(), levels.end(), 0.0));
      if (worst < 1e-4) return highest < 2 * kNepersADecibel ? std::optional(levels) : std::nullopt;
      const std::vector<double> steps = solve_symmetric(std::move(matrix), std::move(values));
      for (std::size_t i = 0; i < size; ++i) {
        levels[i] += steps[i];
        if (i > 0 && !(std::abs(levels[i]) < kMostLevel)) return std::nullopt;
      }
    }
    return std::nullopt;
  }

  /// Each shelf is a one-pole and a state-variable filter, with trapezoidal integrators.
  [[nodiscard]] BlockFilter filter_with(const Octaves& levels) const {
    Octaves ratios{};  // of the poles' frequency to the zeros'
    for (int shelf = 1; shelf < octaves_; ++shelf) ratios[shelf] = portable::exp(levels[shelf] / 3);
    const double gain = portable::exp(levels[0]);
    return tabulate_filter([&](double signal, FilterState& state) {
      for (int shelf = 1; shelf < octaves_; ++shelf) {
        const double ratio = ratios[shelf];
        const double pole = corners_[shelf] * std::sqrt(ratio);
        double* const own = &state[3 * (shelf - 1)];  // this shelf's three integrators
        const auto integrate = [pole](double input, double& held) {
          const double output = held + pole * input;
          held = output + pole * input;
          return output;
        };
        // The first-order section. `one_pole_high` is its high-pass output.
        const double one_pole_high = (signal - own[0]) / (1 + pole);
        signal = integrate(one_pole_high, own[0]) + ratio * one_pole_high;
        // The second-order section, with its high-pass and band-pass outputs.
        const double high = (signal - (1 + pole) * own[1] - own[2]) / (1 + pole * (1 + pole));
        const double band = integrate(high, own[1]);
        signal = integrate(band, own[2]) + ratio * (band + ratio * high);
      }
      return gain * signal;
    });
  }

 private:
  /// The response in nepers at a warped frequency. `slopes` gets its derivative by each level.
  double response(const Octaves& levels, double frequency, Octaves& slopes) const {
    double sum = levels[0];
    slopes[0] = 1;
    for (int shelf = 1; shelf < octaves_; ++shelf) {
      const double square = frequency * frequency / (corners_[shelf] * corners_[shelf]);
      const double gain = portable::exp(levels[shelf]);
      const double zeros = square * square * square * gain;
      const double poles = square * square * square / gain;
      sum += portable::log((1 + zeros) / (1 + poles)) / 2;
      slopes[shelf] = (zeros / (1 + zeros) + poles / (1 + poles)) / 2;
    }
    return sum;
  }

  int octaves_ = 0;  ///< the number of bands that fit below the Nyquist frequency
  Octaves centers_{};
  Octaves corners_{};  ///< each shelf's frequency, below the band of its index
};

struct ShelfFit {
  Octaves reached;  ///< the response at each band's centre, in nepers
  Octaves levels;   ///< the ShelfCascade's levels that give that response
};

/// Fits the cascade to the gains. A band that lies far below another is raised, so that the
/// response falls by no more than `steepest` decibels an octave. That limit is lowered until the
/// shelves can follow the response.
ShelfFit fit_shelves(const ShelfCascade& cascade, const Octaves& gains) {
  for (int steepest = 20;; --steepest) {  // at 0 the response is flat, which always fits
    Octaves wanted = in_all_octaves(-std::numeric_limits<double>::infinity());
    for (int other = 0; other < kOctaves; ++other) {
      const double level = portable::log(gains[other]);
      for (int octave = 0; octave < kOctaves; ++octave)
        wanted[octave] =
            std::max(wanted[octave], level - steepest * kNepersADecibel * std::abs(other - octave));
    }
    if (const auto levels = cascade.levels_for(wanted)) return {wanted, *levels};
  }
}

}  // namespace

BlockFilter design_octave_filter(const Octaves& gains, int rate) {
  const ShelfCascade cascade(rate);
  return cascade.filter_with(fit_shelves(cascade, gains).levels);
}

Octaves reachable_gains(const Octaves& gains, int rate) {
  Octaves reached = fit_shelves(ShelfCascade(rate), gains).reached;
  std::ranges::transform(reached, reached.begin(), portable::exp);
  return reached;
}

}  // namespace earshot::dsp
