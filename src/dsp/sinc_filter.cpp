#include "dsp/sinc_filter.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <utility>

#include "math/portable.h"

namespace earshot::dsp {
namespace {

/// The shape of the Kaiser window. With 32 taps, the filter is flat to 0.38 of the sample rate, and
/// 110 dB down from 0.62.
constexpr double kKaiserBeta = 11.5;
/// Interpolating between rows 1/256 frame apart errs by -110 dB at the top of the passband.
constexpr int kBasePhaseBits = 8;

/// The Bessel function I0 at `sqrt(square)`, by its power series.
double bessel_i0(double square) {
  constexpr int kTerms = 26;  // enough for any window here
  double sum = 1;
  double term = 1;
  for (int k = 1; k <= kTerms; ++k) {
    term *= square * (0.25 / (k * k));
    sum += term;
  }
  return sum;
}

/// Builds a table in which each row holds its weights, and then their change to the next row.
/// `weights` has the taps of each phase, followed by the taps for an offset of a whole frame.
SincFilter with_changes(int taps, int phase_bits, const AlignedFloats& weights) {
  SincFilter filter{taps, phase_bits, AlignedFloats(std::size_t{2} * taps << phase_bits)};
  for (int first = 0; first < taps << phase_bits; first += taps) {
    for (int tap = first; tap < first + taps; ++tap) {
      filter.weights[first + tap] = weights[tap];
      filter.weights[first + tap + taps] = weights[tap + taps] - weights[tap];
    }
  }
  return filter;
}

/// The standard filter for a step of about `stretch`.
SincFilter design(double stretch, int phase_bits) {
  constexpr int kMultiple = SincFilter::kTapMultiple;
  const int taps =
      kMultiple * static_cast<int>(std::ceil(SincBank::kBaseTaps * stretch / kMultiple));
  const int phases = 1 << phase_bits;
  const int centre = taps / 2 - 1;
  AlignedFloats weights(std::size_t(phases + 1) * taps);
  for (int phase = 0; phase <= phases / 2; ++phase) {
    const std::vector<double> row =
        windowed_sinc(taps, centre + static_cast<double>(phase) / phases, stretch,
                      SincBank::kBaseTaps / 2.0 * stretch, kKaiserBeta);
    // The second half of the table mirrors the first.
    for (int tap = 0; tap < taps; ++tap) {
      const std::size_t at = std::size_t(phase) * taps + tap;
      weights[at] = weights[weights.size() - 1 - at] = static_cast<float>(row[tap]);
    }
  }
  // Sounds seldom play at twice their rate or more. The filters for that would take 10 MB more in
  // both forms.
  SincFilter filter =
      stretch < 2 ? with_changes(taps, phase_bits, weights) : SincFilter{taps, phase_bits, {}};
  const int row_size = SincFilter::bare_row_size(taps);
  filter.bare_rows.reserve(std::size_t(phases + 1) * row_size);
  for (auto row = weights.begin(); row != weights.end(); row += taps) {
    filter.bare_rows.insert(filter.bare_rows.end(), row, row + row_size);
    filter.bare_ends.insert(filter.bare_ends.end(), row + row_size, row + taps);
  }
  return filter;
}

/// The best filter for a step of about `stretch`. It is flat to 0.466 of the sample rate, and 130
/// dB down from 0.534. So for any step, the filter with the nearest stretch is flat to 0.45, and
/// lets nothing alias below that.
SincFilter design_best(double stretch, int phase_bits) {
  constexpr double kBeta = 13.6;
  constexpr int kMultiple = SincFilter::kTapMultiple;
  const int taps =
      kMultiple * static_cast<int>(std::ceil(SincBank::kBestTaps * stretch / kMultiple));
  const int phases = 1 << phase_bits;
  const int centre = taps / 2 - 1;
  const auto row_at = [&](double phase) {
    return windowed_sinc(taps, centre + phase / phases, stretch,
                         SincBank::kBestTaps / 2.0 * stretch, kBeta);
  };
  SincFilter filter{taps, phase_bits, AlignedFloats(std::size_t{3} * taps * phases),
                    /*is_curved=*/true};
  std::vector<double> last = row_at(0);
  for (int phase = 0; phase < phases; ++phase) {
    // Each weight follows the parabola through its values at this phase, the next, and halfway.
    const std::vector<double> middle = row_at(phase + 0.5);
    const std::vector<double> first = std::exchange(last, row_at(phase + 1));
    float* row = &filter.weights[std::size_t{3} * taps * phase];
    for (int tap = 0; tap < taps; ++tap) {
      const double curve = 2 * (first[tap] + last[tap]) - 4 * middle[tap];
      row[tap] = static_cast<float>(first[tap]);
      row[taps + tap] = static_cast<float>(last[tap] - first[tap] - curve);
      row[2 * taps + tap] = static_cast<float>(curve);
    }
  }
  return filter;
}

/// The short filter that reads an oversampled sound. Such a sound has its passband below 0.13 of
/// its own sample rate, and little above 0.17. Each pair below is the top of a band, as such a
/// fraction, and the weight of an error in that band.
const SincFilter& short_filter() {
  // Nearly every render needs it, so a process designs it only once.
  static const SincFilter filter =
      delay_filter(kBasePhaseBits, {{0.02, 300}, {0.127, 1}, {0.17, 1e-3}, {0.5, 1e-11}});
  return filter;
}

}  // namespace

std::vector<double> windowed_sinc(int taps, double centre, double stretch, double reach,
                                  double beta) {
  std::vector<double> row(taps);
  for (int tap = 0; tap < taps; ++tap) {
    const double across = (tap - centre) / reach;
    if (std::abs(across) >= 1) continue;
    const double x = (tap - centre) / stretch;
    const double sinc = x == 0 ? 1 : portable::sincos_turns(x / 2).sin / (std::numbers::pi * x);
    row[tap] = sinc * bessel_i0(beta * beta * (1 - across * across));
  }
  const double sum = std::accumulate(row.begin(), row.end(), 0.0);
  for (double& weight : row) weight /= sum;
  return row;
}

SincFilter delay_filter(int phase_bits, std::initializer_list<WeightedBand> bands) {
  return with_changes(kDelayTaps, phase_bits, design_delays(1 << phase_bits, bands));
}

SincBank::SincBank() {
  constexpr double kReach = kBaseTaps / 2.0;
  for (int point = 1; point < kOversampling; ++point) {
    const std::vector<double> taps = windowed_sinc(
        kBaseTaps, kReach - static_cast<double>(point) / kOversampling, 1, kReach, kKaiserBeta);
    std::ranges::transform(taps, midpoints_[point - 1].begin(),
                           [](double tap) { return static_cast<float>(tap); });
  }
}

const SincFilter& SincBank::build(int index) {
  const std::lock_guard lock(building_);
  if (ready_[index].load() == nullptr) {
    const int octave = index % kBest / kSizesPerOctave;
    const double size = 1 + static_cast<double>(index % kBest % kSizesPerOctave) / kSizesPerOctave;
    // A filter twice as long is twice as smooth, and needs half the rows.
    built_.push_back(std::make_unique<SincFilter>(
        index >= kBest ? design_best(size * (1 << octave), std::max(0, kBasePhaseBits - 1 - octave))
        : index == 0   ? short_filter()
                       : design(size * (1 << octave), kBasePhaseBits - octave)));
    ready_[index].store(built_.back().get(), std::memory_order_release);
  }
  return *ready_[index].load();
}

}  // namespace earshot::dsp
