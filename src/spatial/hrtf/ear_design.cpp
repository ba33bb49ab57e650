// Each filter is designed in four steps:
// 1. The measured response is resampled to the output's rate.
// 2. Its onset is found, which gives the filter's delay.
// 3. Its phase at high frequencies is replaced by minimum phase, so that neighbouring directions
//    can be blended.
// 4. TapFitter fits early and late taps to that spectrum, at growing sizes, until every
//    third-octave band is within the tolerance.

#include "spatial/hrtf/ear_design.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>

#include "math/portable.h"
#include "sound/resampler.h"
#include "spatial/hrtf/tap_fit.h"

namespace earshot::spatial {
namespace {

using dsp::delayed;
using dsp::power_of;
using Spectrum = dsp::Fft::Spectrum;

constexpr double kToleranceDb = 0.6;
constexpr int kLateTapsPerSecond = 4000;
/// The measured phase is kept up to the first frequency, and fades to minimum phase by the second.
constexpr double kTruePhaseHertz = 1500;
constexpr double kMinimumPhaseHertz = 3500;
/// Regularisation of the fit. Without it, early and late taps could grow large and cancel each
/// other, and interpolating between directions would upset that cancellation.
constexpr double kEarlyRegularisation = 1e-3;
constexpr double kLateRegularisation = 0.3;
/// The filter sizes to try, in order: the number of early taps at 48 kHz, and of late taps.
constexpr auto kSizes =
    std::to_array<std::array<int, 2>>({{25, 12}, {33, 16}, {49, 24}, {89, 40}, {153, 60}});

/// Frames at `rate` from the time `earliest` to the end of the response that ends last, limited to
/// between 4 ms and kLongestResponseSeconds. Room for the resampler's ringing is added.
int frames_needed(const HrirSet& set, double earliest, int rate) {
  double latest = 0;
  for (const auto& ears : set.responses) {
    for (const auto& ear : ears)
      latest = std::max(latest, ear.delay + static_cast<double>(ear.samples.size()));
  }
  return static_cast<int>(
             std::clamp((latest - earliest) / set.rate, 0.004, kLongestResponseSeconds) * rate) +
         dsp::SincBank::kBaseTaps;
}

/// A raised-cosine window that falls from 1 to 0 over the last fraction `share` of `count` taps.
double taper(std::size_t tap, std::size_t count, double share) {
  const double left = static_cast<double>(count - tap) / (share * static_cast<double>(count) + 1);
  return left >= 1 ? 1 : (1 - portable::sincos_turns(left / 2).cos) / 2;
}

/// The minimum-phase spectrum with this power in each bin, by folding the real cepstrum.
Spectrum minimum_phase(const std::vector<double>& power, const dsp::Fft& fft) {
  const std::size_t size = fft.size();
  const double floor = std::max(1e-5 * std::ranges::max(power), 1e-30);
  Spectrum logs(fft.bins());
  for (std::size_t bin = 0; bin < logs.size(); ++bin)
    logs[bin] = portable::log(power[bin] + floor) / 2;
  std::vector<double> cepstrum = fft.inverse(logs);
  for (std::size_t i = 1; i < size; ++i) cepstrum[i] *= i < size / 2 ? 2 : 0;
  Spectrum spectrum = fft.forward(cepstrum);
  for (std::complex<double>& value : spectrum) {
    const auto [sin, cos] = portable::sincos_turns(value.imag() / (2 * std::numbers::pi));
    value = std::complex(cos, sin) * (1 + portable::expm1(value.real()));
  }
  return spectrum;
}

}  // namespace

EarDesigner::EarDesigner(const HrirSet& set, int rate)
    : set_(&set),
      rate_(rate),
      gain_(set.overall_gain()),
      lead_(std::max(2, rate / 24000)),
      earliest_(set.onsets()[0]),
      frames_(frames_needed(set, earliest_, rate)),
      fft_(std::bit_ceil<std::size_t>(std::max(2 * frames_, rate / 25))),
      spacing_(std::max(1, rate / kLateTapsPerSecond)) {
  // Third-octave bands from 200 Hz to 16 kHz, as far as both sample rates can carry them.
  const double highest = 0.41 * std::min(rate, set.rate);
  for (int band = -7; band <= 13; ++band) {
    const double edge = std::min(highest, 1000 * portable::pow(2, (band - 0.5) / 3));
    const auto bin = static_cast<int>(std::ceil(edge / rate * static_cast<double>(fft_.size())));
    if (band_edges_.empty() || bin > band_edges_.back()) band_edges_.push_back(bin);
  }
  // The smoother is a sinc with its zeros at the late taps, under a Kaiser window of shape 3.
  const int reach = 2 * spacing_;
  for (const double tap : dsp::windowed_sinc(2 * reach + 1, reach, spacing_, reach + 1, 3))
    smoother_.push_back(static_cast<float>(tap));
  design_common();
  late_spectrum_ = through_common({smoother_.begin(), smoother_.end()});
}

Spectrum EarDesigner::spectrum_of(const HrirSet::Response& response) const {
  const double step = static_cast<double>(set_->rate) / rate_;
  const double first = earliest_ - response.delay - (lead_ + dsp::kDelayLatency) * step;
  // Start well before the first onset, so that no response is cut. Those early frames wrap around
  // to the end of the FFT's buffer.
  const int before = dsp::SincBank::kBaseTaps + rate_ / 1000;
  const std::vector<float> samples = sound::resample(
      {set_->rate, 1, response.samples}, first - before * step, step, before + frames_, sinc_);
  std::vector<double> signal(fft_.size());
  for (std::size_t i = 0; i < samples.size(); ++i)
    signal[(i + signal.size() - before) % signal.size()] += samples[i] * step * gain_;
  return fft_.forward(signal);
}

/// Designs the minimum-phase filter that has the set's mean power at each frequency.
void EarDesigner::design_common() {
  // The mean is taken over at most this many directions, evenly spaced in the set's list.
  constexpr std::size_t kAveraged = 48;
  const std::size_t count = std::min(kAveraged, set_->responses.size());
  std::vector<double> power(fft_.bins());
  for (std::size_t i = 0; i < count; ++i) {
    for (const auto& ear : set_->responses[i * set_->responses.size() / count]) {
      const Spectrum spectrum = spectrum_of(ear);
      for (std::size_t bin = 0; bin < power.size(); ++bin)
        power[bin] += power_of(spectrum[bin]) / static_cast<double>(2 * count);
    }
  }
  const std::vector<double> response = fft_.inverse(minimum_phase(power, fft_));
  common_.resize(frames_);
  for (std::size_t i = 0; i < common_.size(); ++i)
    common_[i] = static_cast<float>(response[i] * taper(i, common_.size(), 0.25));
  common_spectrum_ = fft_.forward({common_.begin(), common_.end()});
}

/// When a response begins, in fractional frames.
double EarDesigner::onset_of(Spectrum spectrum) const {
  // Divide out the common filter, whose resonances would blur the onset, and drop ultrasonic noise.
  constexpr double kTopHertz = 16000;
  const auto top = static_cast<std::size_t>(kTopHertz / rate_ * static_cast<double>(fft_.size()));
  for (std::size_t bin = 0; bin < spectrum.size(); ++bin) {
    const std::complex<double> common = common_spectrum_[bin];
    spectrum[bin] =
        bin < top ? dsp::multiply(spectrum[bin], std::conj(common)) / (power_of(common) + 1e-9) : 0;
  }
  // Oversample by four, so that the onset does not depend on where the samples happen to fall.
  constexpr int kPhases = 4;
  std::vector<double> fine(std::size_t{kPhases} * frames_);
  for (int phase = 0; phase < kPhases; ++phase) {
    const std::vector<double> signal =
        fft_.inverse(delayed(spectrum, -static_cast<double>(phase) / kPhases));
    for (int i = 0; i < frames_; ++i) fine[i * kPhases + phase] = signal[i];
  }
  return energy_onset(fine) / kPhases;
}

std::array<EarFilter, 2> EarDesigner::design(
    const std::array<HrirSet::Response, 2>& responses) const {
  return {filter_for(responses[0]), filter_for(responses[1])};
}

EarFilter EarDesigner::filter_for(const HrirSet::Response& response) const {
  std::unique_lock lock(remembering_);
  if (const auto known = filters_.find(response); known != filters_.end()) return known->second;
  lock.unlock();
  EarFilter filter = fit(target_of(response));
  lock.lock();
  filters_.emplace(response, filter);
  return filter;
}

EarDesigner::Target EarDesigner::target_of(const HrirSet::Response& response) const {
  Target target{spectrum_of(response)};
  std::vector<double> power(fft_.bins());
  std::ranges::transform(target.measured, power.begin(), power_of);
  target.compact = minimum_phase(power, fft_);
  target.onset = onset_of(target.measured);
  return target;
}

EarFilter EarDesigner::fit(const Target& target) const {
  // Sound takes under 1 ms to go round a head, so limiting the delay to 4 ms costs nothing, and it
  // keeps any blend of filters within `longest()`.
  const int latest = std::min(frames_ / 2, rate_ / 250);
  const double delay = std::clamp<double>(target.onset - lead_ - dsp::kDelayLatency, 0, latest);
  const auto whole = static_cast<std::size_t>(delay);
  // The filter that applies `delay`: zeros for its whole frames, and then a fractional delay.
  std::vector<double> shift(whole);
  for (const float tap : shift_.taps(delay - static_cast<double>(whole))) shift.push_back(tap);

  // The early taps and the late taps.
  std::array groups{TapGroup{through_common(shift), 1, kEarlyRegularisation},
                    TapGroup{late_spectrum_, spacing_, kLateRegularisation}};
  // Hearing takes the interaural time difference from the phase between these frequencies.
  const auto bin_of = [this](int hertz) { return static_cast<int>(hertz * fft_.size() / rate_); };
  const PhaseBins phase_bins{bin_of(350), bin_of(1800), bin_of(static_cast<int>(kTruePhaseHertz))};
  const TapFitter fitter(fft_, std::move(groups), blendable(target), band_edges_, phase_bins);
  EarFilter best;
  double least = INFINITY;
  for (const auto& [early, late] : kSizes) {
    const TapFitter::Counts counts{std::min(frames_ - latest, std::max(early * rate_ / 48000, 12)),
                                   std::min(frames_ / spacing_, late)};
    const auto [taps, worst_db] = fitter.fit(counts, kToleranceDb);
    if (worst_db < least)
      best = {
          delay, {taps.begin(), taps.begin() + counts[0]}, {taps.begin() + counts[0], taps.end()}};
    least = std::min(least, worst_db);
    if (least <= kToleranceDb) break;
  }
  return best;
}

Spectrum EarDesigner::blendable(const Target& target) const {
  constexpr double kRiseSeconds = 31e-6;  // from an onset to where a minimum-phase response peaks
  const Spectrum& measured = target.measured;
  const Spectrum compact = delayed(target.compact, target.onset + kRiseSeconds * rate_);
  Spectrum result = compact;
  double excess = 0;  // the measurement's excess phase over minimum phase, in cycles
  for (std::size_t bin = 0; bin + 1 < result.size(); ++bin) {
    const double hertz = static_cast<double>(bin) * rate_ / static_cast<double>(fft_.size());
    const double kept =
        std::min(1.0, (kMinimumPhaseHertz - hertz) / (kMinimumPhaseHertz - kTruePhaseHertz));
    if (kept <= 0) break;
    const std::complex<double> ratio = dsp::multiply(measured[bin], std::conj(compact[bin]));
    const double turns = portable::atan2_degrees(ratio.imag(), ratio.real()) / 360;
    // The lowest bins hold little but noise, so phase unwrapping starts above them.
    excess = hertz < 500 ? turns : excess + std::remainder(turns - excess, 1);
    const auto [sin, cos] = portable::sincos_turns(kept * excess);
    result[bin] = dsp::multiply(compact[bin], {cos, sin});
  }
  return result;
}

Spectrum EarDesigner::through_common(const std::vector<double>& taps) const {
  Spectrum spectrum = fft_.forward(taps);
  for (std::size_t bin = 0; bin < spectrum.size(); ++bin)
    spectrum[bin] = dsp::multiply(spectrum[bin], common_spectrum_[bin]);
  return spectrum;
}

int EarDesigner::most_taps() const {
  return std::max({kSizes.back()[0] * rate_ / 48000, kSizes.back()[1], lead_ + 1});
}

EarFilter EarDesigner::neutral(double delay) const {
  EarFilter filter{delay, std::vector<float>(lead_ + 1), {}};
  filter.early.back() = 1;
  return filter;
}

}  // namespace earshot::spatial
