#include "dsp/fractional_delay.h"

#include <numbers>

#include "math/linear_system.h"
#include "math/portable.h"

namespace earshot::dsp {
namespace {

/// The correlation of two impulses that are `apart` frames from each other, over the weighted
/// bands.
double correlation(double apart, std::initializer_list<WeightedBand> bands) {
  double sum = 0;
  for (const auto& [top, weight] : bands) {
    sum += weight *
           (apart == 0 ? top
                       : portable::sincos_turns(top * apart).sin / (2 * std::numbers::pi * apart));
  }
  return sum;
}

}  // namespace

AlignedFloats design_delays(int phases, std::initializer_list<WeightedBand> bands) {
  // Each filter solves the normal equations of least squares, `matrix * taps = aims`.
  std::vector<double> matrix;
  for (int row = 0; row < kDelayTaps; ++row) {
    for (int column = 0; column < kDelayTaps; ++column)
      matrix.push_back(correlation(row - column, bands));
  }
  AlignedFloats table(std::size_t{kDelayTaps} * (phases + 1));
  table[kDelayLatency] = 1;  // set directly, so that a whole delay is exact
  table[phases * kDelayTaps + kDelayLatency + 1] = 1;
  for (int phase = 1; phase < phases; ++phase) {
    std::vector<double> aims(kDelayTaps);
    for (int tap = 0; tap < kDelayTaps; ++tap)
      aims[tap] = correlation(tap - kDelayLatency - static_cast<double>(phase) / phases, bands);
    const std::vector<double> taps = solve_symmetric(matrix, aims);
    for (int tap = 0; tap < kDelayTaps; ++tap)
      table[phase * kDelayTaps + tap] = static_cast<float>(taps[tap]);
  }
  return table;
}

}  // namespace earshot::dsp
