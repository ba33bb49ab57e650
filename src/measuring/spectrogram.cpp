#include "measuring/spectrogram.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

#include "math/portable.h"

namespace earshot::measuring {
namespace {

/// Keeps sums of many powers within a float's range.
constexpr double kGreatestPower = 1e30;

/// The window of the Vorbis codec. It overlaps by half with constant power, and leaks little into
/// distant bands.
std::vector<double> make_window(int rate) {
  std::vector<double> window(std::lround(2 * kStepSeconds * rate));
  const auto size = static_cast<double>(window.size());
  for (std::size_t i = 0; i < window.size(); ++i) {
    const double sine = portable::sincos_turns((static_cast<double>(i) + 0.5) / size / 2).sin;
    window[i] = portable::sincos_turns(sine * sine / 4).sin;
  }
  return window;
}

}  // namespace

double band_edge(int band) {
  static const auto edges = [] {
    std::array<double, kBands + 1> hertz{};
    for (int i = 0; i <= kBands; ++i)
      hertz[i] = i <= 5 ? 50 * i : 250 * portable::pow(2, (i - 5) / 3.0);
    return hertz;
  }();
  return edges[band];
}

double total_of(const Powers& powers) { return std::accumulate(powers.begin(), powers.end(), 0.0); }

void add_to(Powers& sum, const Powers& more, double factor) {
  for (int band = 0; band < kBands; ++band)
    sum[band] = static_cast<float>(std::min(sum[band] + factor * more[band], kGreatestPower));
}

Powers spread(const Powers& powers, int reach) {
  Powers greatest{};
  for (int band = 0; band < kBands; ++band) {
    for (int near = std::max(0, band - reach); near <= std::min(kBands - 1, band + reach); ++near)
      greatest[band] = std::max(greatest[band], powers[near]);
  }
  return greatest;
}

void Spectrogram::append(const Powers& powers) {
  const bool is_silent = powers == Powers{};
  rows_.push_back(is_silent ? 0 : static_cast<std::int32_t>(powers_.size()));
  if (!is_silent) powers_.push_back(powers);
}

const Powers& Spectrogram::operator[](int step) const {
  return powers_[step < 0 || rows_.empty() ? 0 : rows_[std::min(step, steps() - 1)]];
}

Analyser::Analyser(int rate, int channels, double top, const Clock& clock)
    : rate_(rate),
      channels_(channels),
      clock_(clock),
      window_(make_window(rate)),
      fft_(std::bit_ceil(window_.size())) {
  const double spacing = rate / static_cast<double>(fft_.size());
  // This turns a bin's power into a mean square, by Parseval's theorem. Each bin also stands for
  // its negative frequency, and the mean square of the window is 1/2.
  const double scale = 4 / static_cast<double>(fft_.size() * window_.size());
  for (int bin = 0; bin < static_cast<int>(fft_.bins()); ++bin) {
    for (int band = 0; band < kBands; ++band) {
      const double overlap = std::min({(bin + 0.5) * spacing, band_edge(band + 1), top}) -
                             std::max((bin - 0.5) * spacing, band_edge(band));
      if (overlap > 0) shares_.push_back({bin, band, scale * overlap / spacing});
    }
  }
}

Frame Analyser::window_start(int step) const {
  return std::llround(clock_.at(step * kStepSeconds) * rate_) - std::ssize(window_) / 2;
}

void Analyser::push(std::span<const float> interleaved) {
  waiting_.insert(waiting_.end(), interleaved.begin(), interleaved.end());
  const Frame end = first_waiting_ + std::ssize(waiting_) / channels_;
  while (window_start(result_.steps()) + std::ssize(window_) <= end)
    result_.append(analyse(window_start(result_.steps())));
  const Frame needed = std::clamp(window_start(result_.steps()), first_waiting_, end);
  waiting_.erase(waiting_.begin(), waiting_.begin() + (needed - first_waiting_) * channels_);
  first_waiting_ = needed;
}

Powers Analyser::analyse(Frame start) {
  Powers sum{};
  std::vector<double> signal(window_.size());
  // A channel that is the same as the one before it has the same powers, and needs no transform.
  // Silence stands before the first channel.
  std::vector<double> previous(window_.size());
  std::array<double, kBands> powers{};
  for (int channel = 0; channel < channels_; ++channel) {
    for (Frame i = std::max<Frame>(0, -start); i < std::ssize(window_); ++i)
      signal[i] = window_[i] * waiting_[(start + i - first_waiting_) * channels_ + channel];
    if (signal != previous) {
      const dsp::Fft::Spectrum spectrum = fft_.forward(signal);
      powers = {};
      for (const auto& [bin, band, weight] : shares_)
        powers[band] += weight * dsp::power_of(spectrum[bin]);
      previous = signal;
    }
    for (int band = 0; band < kBands; ++band)
      sum[band] = static_cast<float>(std::min(sum[band] + powers[band], kGreatestPower));
  }
  return sum;
}

}  // namespace earshot::measuring
