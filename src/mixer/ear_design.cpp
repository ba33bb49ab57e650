#include "mixer/ear_design.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>

#include "math/portable.h"
#include "mixer/resampler.h"

namespace earshot::mixer {
namespace {

using Spectrum = dsp::Fft::Spectrum;

constexpr double kToleranceDb = 0.6;
/// Bands this far below the loudest are beneath any measurement's noise, and need not match.
constexpr double kFloorPower = 1e-7;
/// A response begins once this share of its energy has come.
constexpr double kOnsetShare = 0.03;
constexpr int kLateTapsASecond = 4000;
/// Lengths of `early` at 48 kHz and counts of late taps, tried in turn.
constexpr auto kSizes = std::to_array<std::array<int, 2>>(
    {{21, 10}, {29, 14}, {41, 20}, {57, 28}, {89, 40}, {153, 60}, {313, 100}, {1017, 200}});

double power_of(std::complex<double> value) {
  return value.real() * value.real() + value.imag() * value.imag();
}

template <class Samples>
double energy_of(const Samples& samples) {
  double energy = 0;
  for (const double sample : samples) energy += sample * sample;
  return energy;
}

/// In fractional frames; 0 for silence.
template <class Samples>
double energy_onset(const Samples& samples) {
  double missing = kOnsetShare * energy_of(samples);
  for (std::size_t i = 0; i < samples.size() && missing > 0; ++i) {
    const double energy = double{samples[i]} * samples[i];
    if (energy >= missing) return static_cast<double>(i) + missing / energy - 0.5;
    missing -= energy;
  }
  return 0;
}

/// Scales the response straight ahead to the energy that stereo gives a source.
double overall_gain(const HrirSet& set) {
  const auto ahead =
      std::ranges::min_element(set.directions, {}, &Vec3::z) - set.directions.begin();
  const double energy =
      energy_of(set.responses[ahead][0].samples) + energy_of(set.responses[ahead][1].samples);
  return energy > 0 ? 1 / std::sqrt(energy) : 1;
}

double earliest_onset(const HrirSet& set) {
  double earliest = INFINITY;
  for (const auto& ears : set.responses) {
    for (const auto& ear : ears)
      earliest = std::min(earliest, ear.delay + energy_onset(ear.samples));
  }
  return earliest;
}

/// Frames at `rate` from `earliest` to the end of the last response.
int frames_needed(const HrirSet& set, double earliest, int rate) {
  double latest = 0;
  for (const auto& ears : set.responses) {
    for (const auto& ear : ears)
      latest = std::max(latest, ear.delay + static_cast<double>(ear.samples.size()));
  }
  constexpr double kLongestSeconds = 0.05;  // anything later is a room
  return static_cast<int>(std::clamp((latest - earliest) / set.rate, 0.004, kLongestSeconds) *
                          rate) +
         dsp::SincBank::kBaseTaps;
}

Spectrum delayed(Spectrum spectrum, double frames) {
  const std::size_t size = spectrum.size();
  for (std::size_t bin = 1; bin < size / 2; ++bin) {
    const auto [sin, cos] =
        portable::sincos_turns(frames * static_cast<double>(bin) / static_cast<double>(size));
    spectrum[bin] = dsp::multiply(spectrum[bin], {cos, -sin});
    spectrum[size - bin] = std::conj(spectrum[bin]);
  }
  spectrum[size / 2] = 0;
  return spectrum;
}

/// Falls from 1 to 0 over the last `share` of `count` taps.
double taper(std::size_t tap, std::size_t count, double share) {
  const double left = static_cast<double>(count - tap) / (share * static_cast<double>(count) + 1);
  return left >= 1 ? 1 : (1 - portable::sincos_turns(left / 2).cos) / 2;
}

}  // namespace

EarDesigner::EarDesigner(const HrirSet& set, int rate)
    : set_(&set),
      rate_(rate),
      gain_(overall_gain(set)),
      lead_(std::max(3, rate / 16000)),
      earliest_(earliest_onset(set)),
      frames_(frames_needed(set, earliest_, rate)),
      fft_(std::bit_ceil<std::size_t>(std::max(2 * frames_, rate / 25))),
      spacing_(std::max(1, rate / kLateTapsASecond)) {
  // The bands of 160 Hz to 16 kHz, as far as both sample rates carry them.
  const double highest = 0.41 * std::min(rate, set.rate);
  for (int band = -8; band <= 13; ++band) {
    const double edge = std::min(highest, 1000 * portable::pow(2, (band - 0.5) / 3));
    const auto bin = static_cast<int>(std::ceil(edge / rate * static_cast<double>(fft_.size())));
    if (band_edges_.empty() || bin > band_edges_.back()) band_edges_.push_back(bin);
  }
  const int reach = 2 * spacing_;
  for (const double tap : dsp::windowed_sinc(2 * reach + 1, reach, spacing_, reach + 1, 3))
    smoother_.push_back(static_cast<float>(tap));
  design_common();
}

Spectrum EarDesigner::spectrum_of(const HrirSet::Response& response) const {
  const double step = static_cast<double>(set_->rate) / rate_;
  const double first = earliest_ - response.delay - (lead_ + kShiftLatency) * step;
  // From well before the first onset, which wraps round to the end: no response is cut.
  const int before = dsp::SincBank::kBaseTaps + rate_ / 1000;
  const std::vector<float> samples = resample({set_->rate, 1, response.samples},
                                              first - before * step, step, before + frames_, sinc_);
  std::vector<double> signal(fft_.size());
  for (std::size_t i = 0; i < samples.size(); ++i)
    signal[(i + signal.size() - before) % signal.size()] += samples[i] * step * gain_;
  return fft_.forward(signal);
}

/// The minimum-phase filter, by the cepstrum, with the set's mean power at each frequency.
void EarDesigner::design_common() {
  constexpr std::size_t kAveraged = 48;
  const std::size_t size = fft_.size();
  const std::size_t count = std::min(kAveraged, set_->responses.size());
  std::vector<double> power(size);
  for (std::size_t i = 0; i < count; ++i) {
    for (const auto& ear : set_->responses[i * set_->responses.size() / count]) {
      const Spectrum spectrum = spectrum_of(ear);
      for (std::size_t bin = 0; bin < size; ++bin)
        power[bin] += power_of(spectrum[bin]) / static_cast<double>(2 * count);
    }
  }
  const double floor = std::max(1e-4 * std::ranges::max(power), 1e-30);
  Spectrum logs(size);
  for (std::size_t bin = 0; bin < size; ++bin) logs[bin] = portable::log(power[bin] + floor) / 2;
  std::vector<double> cepstrum = fft_.inverse(logs);
  for (std::size_t i = 1; i < size; ++i) cepstrum[i] *= i < size / 2 ? 2 : 0;
  Spectrum spectrum = fft_.forward(cepstrum);
  for (std::complex<double>& value : spectrum) {
    const auto [sin, cos] = portable::sincos_turns(value.imag() / (2 * std::numbers::pi));
    value = std::complex(cos, sin) * (1 + portable::expm1(value.real()));
  }
  const std::vector<double> response = fft_.inverse(spectrum);
  common_.resize(std::min(frames_, std::max(rate_ / 100, 16)));
  for (std::size_t i = 0; i < common_.size(); ++i)
    common_[i] = static_cast<float>(response[i] * taper(i, common_.size(), 0.25));
  common_spectrum_ = fft_.forward({common_.begin(), common_.end()});
}

double EarDesigner::onset_of(const Spectrum& spectrum) const {
  // Four phases of a frame, so that the onset does not depend on where the samples fall.
  constexpr int kPhases = 4;
  std::vector<double> fine(std::size_t{kPhases} * frames_);
  for (int phase = 0; phase < kPhases; ++phase) {
    const std::vector<double> signal =
        fft_.inverse(delayed(spectrum, -static_cast<double>(phase) / kPhases));
    for (int i = 0; i < frames_; ++i) fine[i * kPhases + phase] = signal[i];
  }
  return energy_onset(fine) / kPhases;
}

Spectrum EarDesigner::fit(const Spectrum& target, EarFilter& filter) const {
  const std::vector<double> aligned =
      fft_.inverse(delayed(target, -(filter.delay + kShiftLatency)));
  const auto whole = static_cast<std::size_t>(filter.delay);
  const auto shift = shift_.taps(filter.delay - static_cast<double>(whole));
  const std::size_t size = fft_.size();
  std::vector<double> given(size);
  for (std::size_t i = 0; i < filter.early.size(); ++i) {
    filter.early[i] = static_cast<float>(aligned[i] * taper(i, filter.early.size(), 0.25));
    for (int tap = 0; tap < kShiftTaps; ++tap)
      given[(whole + i + tap) % size] += double{filter.early[i]} * shift[tap];
  }
  std::vector<double> rest = fft_.inverse(target);
  for (std::size_t i = 0; i < size; ++i) rest[i] -= given[i];
  for (std::size_t j = 0; j < filter.late.size(); ++j) {
    double sum = 0;
    for (std::size_t i = 0; i < smoother_.size(); ++i)
      sum += smoother_[i] * rest[(j * spacing_ + i) % size];
    filter.late[j] = static_cast<float>(sum * spacing_ * taper(j, filter.late.size(), 0.2));
    for (std::size_t i = 0; i < smoother_.size(); ++i)
      given[(j * spacing_ + i) % size] += double{filter.late[j]} * smoother_[i];
  }
  Spectrum response = fft_.forward(given);
  for (std::size_t bin = 0; bin < size; ++bin)
    response[bin] = dsp::multiply(response[bin], common_spectrum_[bin]);
  return response;
}

std::vector<double> EarDesigner::band_powers(const Spectrum& spectrum) const {
  std::vector<double> powers(band_edges_.size() - 1);
  for (std::size_t band = 0; band < powers.size(); ++band) {
    for (int bin = band_edges_[band]; bin < band_edges_[band + 1]; ++bin)
      powers[band] += power_of(spectrum[bin]);
  }
  return powers;
}

EarFilter EarDesigner::design(const HrirSet::Response& response) const {
  constexpr int kCorrections = 4;
  const Spectrum measured = spectrum_of(response);
  const std::vector<double> wanted = band_powers(measured);
  const double floor = kFloorPower * std::ranges::max(wanted) + 1e-30;
  Spectrum own = measured;
  for (std::size_t bin = 0; bin < own.size(); ++bin) {
    const std::complex<double> common = common_spectrum_[bin];
    own[bin] = dsp::multiply(own[bin], std::conj(common)) / (power_of(common) + 1e-9);
  }
  // Sound takes under 1 ms round a head. The bound keeps any blend of filters inside `longest()`.
  const int latest = std::min(frames_ / 2, rate_ / 250);
  EarFilter filter{std::clamp<double>(onset_of(own) - lead_ - kShiftLatency, 0, latest)};
  EarFilter best;
  double least = INFINITY;
  for (const auto& [early, late] : kSizes) {
    filter.early.resize(std::min(frames_ - latest, std::max(early * rate_ / 48000, 12)));
    filter.late.resize(std::min(frames_ / spacing_, late));
    // Cutting a response short moves its bands a little; aiming that far off brings them back.
    Spectrum target = own;
    for (int pass = 0; pass < kCorrections; ++pass) {
      const std::vector<double> got = band_powers(fit(target, filter));
      double worst = 0;
      for (std::size_t band = 0; band < got.size(); ++band) {
        const double ratio = std::sqrt((wanted[band] + floor) / (got[band] + floor));
        worst = std::max(worst, std::abs(portable::gain_to_decibels(ratio)));
        for (int bin = band_edges_[band]; bin < band_edges_[band + 1]; ++bin) {
          target[bin] *= std::clamp(ratio, 0.7, 1.4);
          target[target.size() - bin] = std::conj(target[bin]);
        }
      }
      if (worst <= kToleranceDb) return filter;
      if (worst < least) best = filter;
      least = std::min(least, worst);
    }
  }
  return best;
}

EarFilter EarDesigner::neutral(const EarFilter& like) const {
  EarFilter filter{like.delay, std::vector<float>(lead_ + 1), {}};
  filter.early.back() = 1;
  return filter;
}

}  // namespace earshot::mixer
