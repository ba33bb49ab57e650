#include "dsp/loss_filters.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "math/portable.h"

namespace earshot::dsp {
namespace {

/// Every filter's length is a multiple of this.
constexpr int kTapMultiple = 8;

/// Limits a loss smoothly to 11.5 nepers (100 dB). An unbounded loss would need ever more taps, and
/// ever more delay.
double limited_loss(double nepers) {
  constexpr double kMostNepers = 11.5;
  const double square = nepers * nepers / (kMostNepers * kMostNepers);
  const double fourth = square * square;
  return nepers / std::sqrt(std::sqrt(std::sqrt(1 + fourth * fourth)));
}

}  // namespace

// The longest filter lasts about 21 ms, and has at least 64 taps.
LossFilters::LossFilters(int rate, const std::function<double(double)>& nepers_a_meter)
    : most_taps_(kTapMultiple * std::max(8, rate / 384)),
      fft_(std::bit_ceil(std::size_t{4} * most_taps_)),
      losses_(fft_.bins()),
      nodes_((kDoublings << kNodeBits) + 2) {
  // Above this fraction of the sample rate the loss flattens out, because a corner at the Nyquist
  // frequency would make the filter ring.
  constexpr double kTrueUpTo = 0.42;
  const auto size = static_cast<double>(fft_.size());
  for (std::size_t bin = 0; bin < losses_.size(); ++bin) {
    const double share = static_cast<double>(bin) / size;
    const double beyond = std::max(0.0, share - kTrueUpTo);
    losses_[bin] = nepers_a_meter(rate * (share - beyond * beyond / (1 - 2 * kTrueUpTo)));
  }
  // A design is checked at bins about a third of an octave apart.
  for (auto bin = static_cast<std::size_t>(kTrueUpTo * size); bin > 0; bin = bin * 4 / 5)
    checked_.push_back(bin);
}

int LossFilters::make(double meters, float* taps) const {
  constexpr int kShareBits = 52 - kNodeBits;  // a double has 52 bits of mantissa
  const double steps = std::clamp(meters / kNearest, 0.0, (1 << kDoublings) - 1.0);
  // A double's exponent and first mantissa bits give the node, and the remaining bits give the
  // fraction of the way to the next node.
  const auto bits = std::bit_cast<std::int64_t>(steps) - std::bit_cast<std::int64_t>(1.0);
  const std::int64_t node = steps < 1 ? 0 : (bits >> kShareBits) + 1;
  constexpr std::int64_t kWhole = std::int64_t{1} << kShareBits;
  const auto share =
      static_cast<float>(steps < 1 ? steps : static_cast<double>(bits % kWhole) / kWhole);
  const std::vector<float>& near = taps_of(node);
  const std::vector<float>& far = taps_of(node + 1);
  for (std::size_t i = 0; i < near.size(); ++i) taps[i] = (1 - share) * near[i];
  for (std::size_t i = near.size(); i < far.size(); ++i) taps[i] = 0;
  for (std::size_t i = 0; i < far.size(); ++i) taps[i] += share * far[i];
  return static_cast<int>(std::max(near.size(), far.size()));
}

const std::vector<float>& LossFilters::taps_of(std::int64_t node) const {
  // The node's distance is found by undoing the way in which `make` reads a double's bits.
  std::call_once(nodes_[node].designed, [&] {
    const auto bits =
        std::bit_cast<std::int64_t>(1.0) + (node - 1) * (std::int64_t{1} << (52 - kNodeBits));
    nodes_[node].taps = design(node == 0 ? 0 : kNearest * std::bit_cast<double>(bits));
  });
  return nodes_[node].taps;
}

/// Designs the shortest filter that is accurate enough. A minimum-phase impulse response follows
/// from its cepstrum tap by tap, so it is worked out only as far as it is needed.
std::vector<float> LossFilters::design(double meters) const {
  Fft::Spectrum logs(fft_.bins());
  for (std::size_t bin = 0; bin < logs.size(); ++bin)
    logs[bin] = -limited_loss(meters * losses_[bin]);
  const std::vector<double> cepstrum = fft_.inverse(logs);
  std::vector<double> response{portable::exp(cepstrum[0])};
  // Try ever longer filters, each about a quarter longer than the last.
  for (int count = kTapMultiple;;
       count = std::min(most_taps_, count + (count / 32 + 1) * kTapMultiple)) {
    for (auto n = static_cast<int>(response.size()); n < count; ++n) {
      double sum = 0;
      for (int k = 1; k <= n; ++k) sum += 2 * k * cepstrum[k] * response[n - k];
      response.push_back(sum / n);
    }
    // The second half of the taps is faded out with a smoothstep.
    std::vector<float> taps(count);
    for (int n = 0; n < count; ++n) {
      const double left = std::min(1.0, 2.0 * (count - n) / (count + 1));
      taps[n] = static_cast<float>(response[n] * left * left * (3 - 2 * left));
    }
    if (count == most_taps_ || follows(taps, meters)) return taps;
  }
}

bool LossFilters::follows(std::span<const float> taps, double meters) const {
  return std::ranges::all_of(checked_, [&](std::size_t bin) {
    std::complex<double> sum;
    for (std::size_t n = 0; n < taps.size(); ++n)
      sum += fft_.delay_factor(bin * n) * double{taps[n]};
    const double loss = limited_loss(meters * losses_[bin]);
    const double gain = portable::exp(-loss);
    // The tolerance is 0.05 dB plus 1% of the loss, with a floor at -86 dB.
    return std::abs(std::sqrt(power_of(sum)) - gain) <= gain * (0.006 + 0.01 * loss) + 5e-5;
  });
}

}  // namespace earshot::dsp
