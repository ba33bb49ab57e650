#include "spatial/hrtf/tap_fit.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <utility>

#include "math/linear_system.h"
#include "math/portable.h"
#include "simd/vectorized.h"

namespace earshot::spatial {
namespace {

using dsp::multiply;
using dsp::power_of;

/// Bands this far below the loudest (70 dB) are beneath any measurement's noise, and need not
/// match.
constexpr double kFloorShare = 1e-7;
constexpr double kDecibelsPerNeper = 8.685889638065037;
/// The weight of a delay error of one frame, where a band that is entirely wrong has a weight of 1.
constexpr double kDelayWeight = 3;

/// One unknown of the fit: the index of its TapGroup, and its delay in frames.
struct Tap {
  int group;
  int delay;
};

std::vector<Tap> taps_of(const std::array<TapGroup, 2>& groups, const TapFitter::Counts& counts) {
  std::vector<Tap> taps;
  for (int group = 0; group < 2; ++group) {
    for (int i = 0; i < counts[group]; ++i) taps.push_back({group, i * groups[group].spacing});
  }
  return taps;
}

/// Adds the penalty `penalty_weight * (slopes . taps - aim)^2` to the least-squares problem whose
/// normal equations are `matrix * taps = values`. Only the matrix's upper triangle is kept.
void add_penalty(const std::vector<double>& slopes, double aim, double penalty_weight,
                 std::vector<double>& matrix, std::vector<double>& values) {
  const std::size_t count = slopes.size();
  simd::vectorized([&] {
    for (std::size_t row = 0; row < count; ++row) {
      const double pull = penalty_weight * slopes[row];
      for (std::size_t column = row; column < count; ++column)
        matrix[row * count + column] += pull * slopes[column];
      values[row] += pull * aim;
    }
  });
}

std::vector<double> solve(std::vector<double> matrix, std::vector<double> values) {
  return simd::vectorized([&] { return solve_symmetric(std::move(matrix), std::move(values)); });
}

}  // namespace

TapFitter::TapFitter(const dsp::Fft& fft, std::array<TapGroup, 2> groups, Spectrum measured,
                     std::vector<int> band_edges, const PhaseBins& phase_bins)
    : fft_(&fft),
      groups_(std::move(groups)),
      measured_(std::move(measured)),
      edges_(std::move(band_edges)),
      lead_probe_(phase_bins.delay_last),
      weights_(fft.bins()) {
  double loudest = 1e-20;
  for (std::size_t band = 0; band + 1 < edges_.size(); ++band) {
    loudest = std::max(loudest, band_power(measured_, band) / (edges_[band + 1] - edges_[band]));
  }
  floor_ = kFloorShare * loudest;
  // Errors are weighted relative to their band's power. Bins outside all bands get a small weight,
  // which keeps the response bounded there.
  for (int band = 0, bin = 0; band + 1 < std::ssize(edges_); ++band) {
    const double weight = 1 / band_power(measured_, band);
    const auto end = band + 2 < std::ssize(edges_) ? edges_[band + 1] : std::ssize(weights_);
    for (; bin < end; ++bin) {
      const bool stressed = bin >= phase_bins.first && bin < phase_bins.last;
      const bool inside = bin >= edges_.front() && bin < edges_.back();
      weights_[bin] = (stressed ? 4 : inside ? 1 : 0.1) * weight;
    }
  }
  double power = floor_;
  for (int bin = 0; bin < phase_bins.delay_last; ++bin) {
    const double radians = 2 * std::numbers::pi * bin / static_cast<double>(fft.size());
    lead_probe_[bin] = multiply(measured_[bin], {0, radians});
    power += power_of(lead_probe_[bin]);
  }
  for (std::complex<double>& value : lead_probe_) value /= power;
  const Spectrum& first = groups_[0].filter;
  const Spectrum& second = groups_[1].filter;
  products_ = {correlate(first, first), correlate(first, second), correlate(second, second)};
  aims_ = {correlate(first, measured_), correlate(second, measured_)};
}

double TapFitter::band_power(const Spectrum& spectrum, std::size_t band) const {
  double power = 0;
  for (int bin = edges_[band]; bin < edges_[band + 1]; ++bin)
    power += power_of(spectrum[bin]) + floor_;
  return power;
}

/// The weighted cross-correlation: for each delay, the inner product of `a`, so delayed, with `b`.
std::vector<double> TapFitter::correlate(const Spectrum& a, const Spectrum& b) const {
  Spectrum product(a.size());
  const double scale = static_cast<double>(fft_->size()) / 2;
  for (std::size_t bin = 0; bin < a.size(); ++bin)
    product[bin] = multiply(std::conj(a[bin]), b[bin]) * (weights_[bin] * scale);
  return fft_->inverse(product);
}

TapFitter::Spectrum TapFitter::response_of(const Counts& counts,
                                           const std::vector<double>& taps) const {
  Spectrum response(edges_.back());
  auto tap = taps.begin();
  for (int index = 0; index < 2; ++index) {
    const TapGroup& group = groups_[index];
    std::vector<double> signal(counts[index] * group.spacing);
    for (int i = 0; i < counts[index]; ++i) signal[i * group.spacing] = *tap++;
    const Spectrum spectrum = fft_->forward(signal);
    for (std::size_t bin = 0; bin < response.size(); ++bin)
      response[bin] += multiply(spectrum[bin], group.filter[bin]);
  }
  return response;
}

/// The gradient, with respect to the taps, of the inner product of their response with `along` over
/// the bins [first, last).
std::vector<double> TapFitter::gradient(const Counts& counts, const Spectrum& along, int first,
                                        int last) const {
  constexpr int kLanes = 8;  // bins at a time, so that the loops vectorise
  using Lanes = std::array<double, kLanes>;
  std::vector<double> result;
  for (int index = 0; index < 2; ++index) {
    const TapGroup& group = groups_[index];
    std::vector<Lanes> sums(counts[index]);
    simd::vectorized([&] {
      for (int bin = first; bin < last; bin += kLanes) {
        // A bin's contribution is a sinusoid over the taps, so a two-term recurrence generates it.
        Lanes part{};
        Lanes before{};
        Lanes factor{};
        for (int lane = 0; lane < std::min(kLanes, last - bin); ++lane) {
          const std::complex<double> lead =
              multiply(std::conj(along[bin + lane]), group.filter[bin + lane]);
          const std::complex<double> turn = fft_->delay_factor((bin + lane) * group.spacing);
          part[lane] = lead.real();
          before[lane] = multiply(lead, std::conj(turn)).real();
          factor[lane] = 2 * turn.real();
        }
        for (Lanes& sum : sums) {
#pragma GCC unroll 1  // otherwise GCC unrolls the loop, and then does not vectorise it
          for (int lane = 0; lane < kLanes; ++lane) {
            sum[lane] += part[lane];
            before[lane] = std::exchange(part[lane], factor[lane] * part[lane] - before[lane]);
          }
        }
      }
    });
    for (const Lanes& sum : sums) result.push_back(std::accumulate(sum.begin(), sum.end(), 0.0));
  }
  return result;
}

TapFit TapFitter::fit(const Counts& counts, double tolerance_db) const {
  constexpr int kMostSteps = 8;
  const std::vector<Tap> taps = taps_of(groups_, counts);
  const std::size_t count = taps.size();
  // Build the normal equations, `matrix * taps = values`, of the weighted least-squares fit. An
  // entry depends only on the groups of two taps and on the lag between them, so three correlations
  // give the whole matrix.
  std::vector<double> matrix(count * count);
  std::vector<double> values(count);
  for (std::size_t row = 0; row < count; ++row) {
    for (std::size_t column = row; column < count; ++column) {
      // The correlations are circular, and their length is a power of two.
      const std::size_t lag = (taps[row].delay - taps[column].delay) & (fft_->size() - 1);
      matrix[row * count + column] = products_[taps[row].group + taps[column].group][lag];
    }
    matrix[row * count + row] =
        matrix[row * count + row] * (1 + groups_[taps[row].group].regularisation) + 1e-30;
    values[row] = aims_[taps[row].group][taps[row].delay];
  }
  // Penalise any difference from the measured delay at low frequencies.
  add_penalty(gradient(counts, lead_probe_, 0, static_cast<int>(lead_probe_.size())), 0,
              kDelayWeight, matrix, values);

  // Gauss-Newton steps on the bands' levels. A band's weight grows with each step at which its
  // error is still too large.
  std::vector<double> penalty_weight(edges_.size() - 1);
  std::vector<double> solution = solve(matrix, values);
  TapFit best{solution, INFINITY};
  for (int step = 0;; ++step) {
    const Spectrum response = response_of(counts, solution);
    std::vector<double> errors(penalty_weight.size());
    double worst_db = 0;
    for (std::size_t band = 0; band < errors.size(); ++band) {
      errors[band] = portable::log(band_power(response, band) / band_power(measured_, band)) / 2;
      const double size_db = std::abs(errors[band]) * kDecibelsPerNeper;
      if (size_db > 0.8 * tolerance_db) penalty_weight[band] = 3 * penalty_weight[band] + 2;
      worst_db = std::max(worst_db, size_db);
    }
    if (worst_db < best.worst_db) best = {solution, worst_db};
    if (worst_db <= tolerance_db || step == kMostSteps) return best;
    std::vector<double> penalised = matrix;
    std::vector<double> wanted = values;
    for (std::size_t band = 0; band < errors.size(); ++band) {
      if (penalty_weight[band] == 0) continue;
      // The gradient of the band's level, in nepers.
      std::vector<double> slopes = gradient(counts, response, edges_[band], edges_[band + 1]);
      const double power = band_power(response, band);
      for (double& slope : slopes) slope /= power;
      add_penalty(slopes,
                  std::inner_product(slopes.begin(), slopes.end(), solution.begin(), -errors[band]),
                  penalty_weight[band], penalised, wanted);
    }
    solution = solve(std::move(penalised), std::move(wanted));
  }
}

}  // namespace earshot::spatial
