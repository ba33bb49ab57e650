#include "mixer/ear_filter.h"

#include <numbers>

#include "math/linear_system.h"
#include "math/portable.h"

namespace earshot::mixer {
namespace {

/// How alike two impulses `apart` frames from each other are, over the frequencies that count. Low
/// ones count far more: an error there would follow the fraction and modulate a moving tone.
double likeness(double apart) {
  struct Band {
    double top;  ///< as a share of the sample rate
    double weight;
  };
  double sum = 0;
  for (const auto& [top, weight] : {Band{0.05, 1e7}, Band{0.38, 1}, Band{0.5, 0.003}}) {
    sum += weight *
           (apart == 0 ? top
                       : portable::sincos_turns(top * apart).sin / (2 * std::numbers::pi * apart));
  }
  return sum;
}

}  // namespace

FractionalShift::FractionalShift() {
  std::vector<double> matrix;
  for (int row = 0; row < kShiftTaps; ++row) {
    for (int column = 0; column < kShiftTaps; ++column) matrix.push_back(likeness(row - column));
  }
  for (int phase = 0; phase <= kPhases; ++phase) {
    std::vector<double> aims(kShiftTaps);
    for (int tap = 0; tap < kShiftTaps; ++tap)
      aims[tap] = likeness(tap - kShiftLatency - static_cast<double>(phase) / kPhases);
    const std::vector<double> taps = solve_symmetric(matrix, aims);
    for (int tap = 0; tap < kShiftTaps; ++tap) rows_[phase][tap] = static_cast<float>(taps[tap]);
  }
}

}  // namespace earshot::mixer
