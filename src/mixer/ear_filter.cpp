#include "mixer/ear_filter.h"

#include "dsp/sinc_filter.h"

namespace earshot::mixer {

FractionalShift::FractionalShift() {
  constexpr double kKaiserBeta = 3.5;  // within 0.2 dB up to 0.37 of the sample rate
  for (int phase = 0; phase <= kPhases; ++phase) {
    const std::vector<double> row =
        dsp::windowed_sinc(kShiftTaps, kShiftLatency + static_cast<double>(phase) / kPhases, 1,
                           kShiftTaps / 2.0, kKaiserBeta);
    for (int tap = 0; tap < kShiftTaps; ++tap) rows_[phase][tap] = static_cast<float>(row[tap]);
  }
}

std::array<float, kShiftTaps> FractionalShift::taps(double fraction) const {
  const auto phase = static_cast<int>(fraction * kPhases);
  const auto blend = static_cast<float>(fraction * kPhases - phase);
  std::array<float, kShiftTaps> result = rows_[phase];
  for (int tap = 0; tap < kShiftTaps; ++tap)
    result[tap] += blend * (rows_[phase + 1][tap] - result[tap]);
  return result;
}

}  // namespace earshot::mixer
