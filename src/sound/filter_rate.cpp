#include "sound/filter_rate.h"

#include <cmath>
#include <numbers>
#include <numeric>

#include "math/linear_system.h"
#include "math/portable.h"
#include "sound/resampler.h"

namespace earshot::sound {
// Sinc resampling rings both before and after a response. Ringing after it can be appended, but
// keeping the ringing before frame 0 would add latency, and dropping it would change the frequency
// response. So the first taps are corrected by least squares to make up for it.

namespace {

/// Ringing outside a response is dropped if it has less than this share of the energy: -70 dB.
constexpr double kNegligibleRinging = 1e-7;

/// How many of a response's first taps are corrected for the ringing before frame 0.
constexpr int kCorrectedTaps = 32;

double energy_of(std::span<const float> taps) {
  return std::accumulate(taps.begin(), taps.end(), 0.0,
                         [](double sum, double tap) { return sum + tap * tap; });
}

/// The least-squares fit weights its error by frequency. This is the inverse Fourier transform of
/// that weighting, at a lag in frames. `lower_rate` is the lower of the old and new rates, divided
/// by the new rate. The weight rises towards the bass, where a filter is most likely to have a stop
/// band, in which a small error stands out. `kFloor`, a weight at all frequencies, keeps the taps
/// small.
double weight_correlation(int lag, double lower_rate) {
  struct Band {
    double top;  ///< the band reaches from 0 to this fraction of the lower rate
    double weight;
  };
  constexpr double kFloor = 0.01;
  double sum = lag == 0 ? kFloor : 0;
  // The weighting is a sum of ideal low-pass bands, and the transform of each is a sinc.
  for (const auto [top, weight] :
       {Band{0.4, 1}, Band{0.1, 10}, Band{0.02, 1000}, Band{0.004, 1e5}}) {
    const double cycles = top * lower_rate;
    sum +=
        weight * (lag == 0 ? 2 * cycles
                           : portable::sincos_turns(cycles * lag).sin / (std::numbers::pi * lag));
  }
  return sum;
}

/// The causal taps whose frequency response comes closest, by weighted least squares, to that of
/// `ringing`, which ends just before frame 0.
std::vector<double> correction_for(std::span<const float> ringing, double lower_rate) {
  const auto early = static_cast<int>(ringing.size());
  std::vector<double> matrix;
  std::vector<double> values(kCorrectedTaps);
  for (int row = 0; row < kCorrectedTaps; ++row) {
    for (int column = 0; column < kCorrectedTaps; ++column)
      matrix.push_back(weight_correlation(std::abs(row - column), lower_rate));
    for (int i = 0; i < early; ++i)
      values[row] += ringing[i] * weight_correlation(row + early - i, lower_rate);
  }
  return solve_symmetric(std::move(matrix), std::move(values));
}

std::vector<float> channel_at_rate(const Samples& response, int channel, int rate,
                                   dsp::SincBank& filters) {
  const double step = static_cast<double>(response.rate) / rate;
  Samples plane{response.rate, 1, std::vector<float>(response.frames())};
  response.copy(channel, 0, response.frames(), plane.planes.data());
  const auto taps_from = [&](int first, int count) {
    std::vector<float> taps = resample(plane, first * step, step, count, filters);
    // A higher rate has more taps per second, so each must be smaller to keep the filter's gain.
    for (float& tap : taps) tap = static_cast<float>(tap * step);
    return taps;
  };
  const auto frames = static_cast<int>(std::ceil(static_cast<double>(response.frames()) / step));
  // For how many of the new rate's frames the resampler rings beyond either end.
  const auto reach = static_cast<int>(std::ceil(reach_of(Interpolation::sinc, step) / step));
  std::vector<float> taps = taps_from(0, frames);
  const double negligible = kNegligibleRinging * energy_of(taps);
  if (const std::vector<float> after = taps_from(frames, reach); energy_of(after) > negligible)
    taps.insert(taps.end(), after.begin(), after.end());
  if (const std::vector<float> before = taps_from(-reach, reach); energy_of(before) > negligible) {
    const std::vector<double> correction = correction_for(before, std::min(step, 1.0));
    taps.resize(std::max(taps.size(), correction.size()));
    for (std::size_t i = 0; i < correction.size(); ++i)
      taps[i] += static_cast<float>(correction[i]);
  }
  return taps;
}

}  // namespace

Samples filter_at_rate(const Samples& response, int rate, const Cancellation& cancellation) {
  dsp::SincBank filters;
  std::vector<std::vector<float>> channels;
  std::size_t frames = 0;
  for (int channel = 0; channel < response.channels; ++channel) {
    cancellation.throw_if_requested();
    channels.push_back(channel_at_rate(response, channel, rate, filters));
    frames = std::max(frames, channels.back().size());
  }
  Samples result{rate, response.channels, {}, response.mask};
  for (std::vector<float>& taps : channels) {
    taps.resize(frames);
    result.planes.insert(result.planes.end(), taps.begin(), taps.end());
  }
  return result;
}

}  // namespace earshot::sound
