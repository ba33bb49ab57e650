#include "spatial/direction_table.h"

#include <algorithm>
#include <bit>

#include "dsp/fft.h"
#include "spatial/panner.h"

namespace earshot::spatial {

DirectionTable::DirectionTable(const OutputFormat& format) : channels_(format.channels()) {
  if (format.layout == Layout::binaural) {
    tabulate_ears(format.hrtf->set());
    return;
  }
  const Panner panner(format);
  std::vector<float> gains(channels_);
  for (int cell = 0, hint = 0; cell < kCells; ++cell) {
    panner.place(centre_of(cell), 1, hint, gains);
    for (const float gain : gains) gains_.push_back({gain, 0});
  }
}

Vec3 DirectionTable::centre_of(int cell) {
  const int face = cell / (kSide * kSide);
  const auto across = [](int step) { return (2.0 * (step % kSide) + 1) / kSide - 1; };
  Vec3 point;
  point.*kAxes[face / 2] = face % 2 == 1 ? 1 : -1;
  point.*kAxes[(face / 2 + 1) % 3] = across(cell / kSide);
  point.*kAxes[(face / 2 + 2) % 3] = across(cell);
  return normalized(point);
}

void DirectionTable::tabulate_ears(const HrirSet& set) {
  // The transform holds a whole response, and has bins at most 50 Hz apart.
  const dsp::Fft fft(
      std::bit_ceil(std::max<std::size_t>(set.rate / 50, set.responses[0][0].samples.size())));
  hertz_per_row_ = set.rate / static_cast<double>(fft.size());
  // The last bin stays silent, and serves for frequencies that the set does not have.
  gains_.resize(fft.bins() * kCells * 2);
  const double overall_gain = set.overall_gain();
  for (int cell = 0; cell < kCells; ++cell) {
    const auto& [left, right] = set.responses[set.nearest(centre_of(cell))];
    // The samples lack the ears' delays, so the difference is put back on the left.
    const auto lefts = dsp::delayed(fft.forward({left.samples.begin(), left.samples.end()}),
                                    left.delay - right.delay);
    const auto rights = fft.forward({right.samples.begin(), right.samples.end()});
    for (std::size_t bin = 0; bin + 1 < fft.bins(); ++bin) {
      // Only the ears' difference in phase matters. Turning both until their sum has no phase makes
      // neighbouring cells as alike as they can be, so that a turn of the head changes little.
      const std::complex<double> sum = lefts[bin] + rights[bin];
      const double size = std::sqrt(dsp::power_of(sum));
      const std::complex<double> turn = (size > 0 ? std::conj(sum) * (1 / size) : 1) * overall_gain;
      for (int ear = 0; ear < 2; ++ear) {
        const std::complex<double> gain = dsp::multiply((ear == 0 ? lefts : rights)[bin], turn);
        gains_[(bin * kCells + cell) * 2 + ear] = {static_cast<float>(gain.real()),
                                                   static_cast<float>(gain.imag())};
      }
    }
  }
}

int DirectionTable::row_at(double hertz) const {
  if (hertz_per_row_ == 0) return 0;
  const int last = static_cast<int>(gains_.size()) / (kCells * channels_) - 1;
  return std::min(static_cast<int>(std::floor(hertz / hertz_per_row_ + 0.5)), last) * kCells;
}

}  // namespace earshot::spatial
