#include "measuring/readings.h"

#include <algorithm>
#include <bitset>
#include <cmath>
#include <optional>

#include "measuring/expectation.h"
#include "measuring/statistics.h"

namespace earshot::measuring {
namespace {

// The range of a reading's length, in steps.
constexpr int kShortestSteps = 5;
constexpr int kLongestSteps = 80;
/// A reading's ends are not moved to reduce a doubt from timing that is this small.
constexpr double kSmallDoubtDb = 0.15;

using BandSet = std::bitset<kBands>;

double total_in(const Powers& powers, const BandSet& bands) {
  double total = 0;
  for (int band = 0; band < kBands; ++band) total += bands[band] ? powers[band] : 0;
  return total;
}

/// Sums of powers over the steps of one reading.
struct Sums {
  Powers sound{};   ///< the source at a gain of 1
  Powers own{};     ///< the source at the scene's gain
  Powers others{};  ///< the other sources
  Powers nearby{};  ///< the other sources, with three steps before and after
  Powers recorded{};
};

/// The bands that have the source's sound and little else. A Doppler shift that differs between
/// engines moves sound into the next bands, so those are included if they are free.
BandSet bands_of(const Sums& sums) {
  const Powers sound = spread(sums.sound, 2);
  const Powers own = spread(sums.own, 1);
  const Powers others = spread(sums.nearby, 1);
  constexpr double kNegligibleShare = 1e-3;  // -30 dB
  constexpr float kDominantRatio = 30;       // 15 dB
  const double faint = kNegligibleShare * total_of(sums.sound);
  const double harmless = kNegligibleShare * total_of(sums.own);
  BandSet bands;
  for (int band = 0; band < kBands; ++band) {
    const bool is_free = others[band] <= harmless || own[band] > kDominantRatio * others[band];
    bands[band] = sound[band] > faint && is_free;
  }
  return bands;
}

/// How far the other sources may move a reading, in dB.
double doubt_from_others(const Sums& sums, const BandSet& bands) {
  const double others = total_in(sums.nearby, bands);
  if (others == 0) return 0;
  const double share = others / std::max(total_in(sums.own, bands), 1e-30);
  // Sounds that lie in the same bands may be the same sound, and then their amplitudes add.
  const bool may_be_coherent = others > 0.5 * total_of(sums.nearby);
  return kDbPerLogPower * (may_be_coherent ? 2 * std::sqrt(share) : share);
}

/// Takes the readings of one source, at one length.
class ReadingTaker {
 public:
  ReadingTaker(const ExpectedSource& source, const Spectrogram& mix,
               const AlignedRecording& recording)
      : source_(source), mix_(mix), recording_(recording) {
    for (int step = 0; step < source.sound.steps(); ++step) {
      totals_.push_back(total_of(source.sound[step]));
      faint_ = std::max(faint_, 1e-4 * totals_.back());  // 40 dB under the loudest step
    }
  }

  Readings take(int length) {
    Readings readings;
    sound_ = recorded_ = {};
    int playing = 0;
    int apart = 0;
    for (int first = recording_.first_step; first < recording_.end_step;) {
      // Skip a pause, until the sound is two steps away.
      if (total_at(first) <= faint_ && total_at(first + 2) <= faint_) {
        ++first;
        continue;
      }
      first = after_attack(first, length);
      const int end = end_of_reading(first, length);
      playing += end - first;
      if (std::optional<Reading> reading = read(first, end)) {
        apart += end - first;
        readings.all.push_back(std::move(*reading));
      }
      first = end;
    }
    for (int step = recording_.first_step; step < recording_.end_step; ++step)
      readings.is_recorded = readings.is_recorded || total_at(step) > faint_;
    readings.share_apart = playing > 0 ? static_cast<double>(apart) / playing : 0;
    readings.is_recognised = has_same_spectrum();
    return readings;
  }

 private:
  [[nodiscard]] double total_at(int step) const {
    return step < 0 ? 0 : totals_[std::min<std::size_t>(step, totals_.size() - 1)];
  }

  /// How much the energy between two steps changes, in dB, if the sound is one step early or late.
  /// It is 100 dB if all the energy could be lost.
  [[nodiscard]] double doubt_from_timing(int first, int end) const {
    double energy = 0;
    for (int step = first; step < end; ++step) energy += total_at(step);
    const double change = std::max(std::abs(total_at(first - 1) - total_at(end - 1)),
                                   std::abs(total_at(end) - total_at(first)));
    return change < energy ? -power_db(1 - change / energy) : 100;
  }

  /// If a steady sound begins at `first`, the step from which it is steady. Otherwise `first`.
  [[nodiscard]] int after_attack(int first, int length) const {
    constexpr int kLongestAttackSteps = 5;
    for (int start = first;
         start <= first + kLongestAttackSteps && start + length <= recording_.end_step; ++start) {
      if (doubt_from_timing(start, start + length) <= kSmallDoubtDb && total_at(start) > faint_)
        return start;
    }
    return first;
  }

  /// A reading goes on past its length rather than end within a sound's attack or decay.
  [[nodiscard]] int end_of_reading(int first, int length) const {
    constexpr int kMostExtraSteps = 20;
    int best = std::min(first + length, recording_.end_step);
    double least = doubt_from_timing(first, best);
    const int last = std::min(best + kMostExtraSteps, recording_.end_step);
    for (int end = best + 1; end <= last && least > kSmallDoubtDb; ++end) {
      if (const double doubt = doubt_from_timing(first, end); doubt < least) {
        best = end;
        least = doubt;
      }
    }
    return best;
  }

  [[nodiscard]] Sums sums_of(int first, int end) const {
    Sums sums;
    for (int step = std::max(0, first - 3); step < std::min(end + 3, mix_.steps()); ++step) {
      Powers own{};
      add_to(own, source_.sound[step], source_.gain_powers[step]);
      Powers others = mix_[step];
      add_to(others, own, -1);
      add_to(sums.nearby, others);
      if (step < first || step >= end) continue;
      add_to(sums.sound, source_.sound[step]);
      add_to(sums.own, own);
      add_to(sums.others, others);
      add_to(sums.recorded, recording_.levels[step]);
    }
    return sums;
  }

  /// The reading over the steps from `first` up to `end`; empty if other sources cover this one.
  /// Its spectra are added to those that has_same_spectrum() compares.
  std::optional<Reading> read(int first, int end) {
    constexpr double kLeastFreeShare = 0.05;  // of the sound's power, in bands of its own
    constexpr double kMostMaskingDb = 0.3;
    constexpr double kLeastSignalToNoise = 8;  // 9 dB
    const Sums sums = sums_of(first, end);
    const BandSet bands = bands_of(sums);
    const double sound = total_in(sums.sound, bands);
    const double masking = doubt_from_others(sums, bands);
    if (sound <= kLeastFreeShare * total_of(sums.sound) || masking > kMostMaskingDb)
      return std::nullopt;
    Reading reading = weigh_steps(first, end, bands, sound);
    const int steps = end - first;
    const double noise = steps * total_in(recording_.noise, bands);
    const double rounding = steps * recording_.rounding_power;
    const double others = total_in(sums.others, bands);
    const double recorded = total_in(sums.recorded, bands);
    const double heard = recorded - noise - others;
    reading.doubt_db = masking + doubt_from_timing(first, end);
    reading.is_buried = heard <= kLeastSignalToNoise * (noise + rounding) + others;
    if (reading.is_buried) {
      // The sound may partly cancel the noise. Its amplitude is at most the sum of the recording's
      // and the noise's, and the square of that sum is at most twice the sum of their powers.
      reading.gain_db = power_db(2 * (recorded + noise + rounding) / sound);
      return reading;
    }
    reading.gain_db = power_db(heard / sound);
    // Noise adds a random product with the sound, whose variance falls with the bandwidth and the
    // time. The doubt has four standard deviations of that product, and half of the noise's own
    // power, by which its estimate may be off.
    double variance = 0;
    for (int band = 0; band < kBands; ++band) {
      if (!bands[band]) continue;
      variance += 2 * sums.sound[band] / sound * recording_.noise[band] /
                  (heard * band_width(band) * kStepSeconds);
      sound_[band] += static_cast<float>(sums.sound[band] / sound);
      recorded_[band] += static_cast<float>(sums.recorded[band] / recorded);
    }
    reading.doubt_db += kDbPerLogPower * (4 * std::sqrt(variance) + (noise / 2 + rounding) / heard);
    return reading;
  }

  [[nodiscard]] Reading weigh_steps(int first, int end, const BandSet& bands, double sound) const {
    Reading reading;
    reading.first_step = first;
    double mean = 0;
    double squares = 0;
    for (int i = 0; i < end - first; ++i) {
      const double weight = total_in(source_.sound[first + i], bands) / sound;
      reading.weights.push_back(static_cast<float>(weight));
      mean += weight * i;
      squares += weight * i * i;
    }
    reading.middle = first + mean;
    reading.spread = std::sqrt(std::max(squares - mean * mean, 0.25));
    return reading;
  }

  /// Whether most of the sound's main bands are there in the recording. A main band has over 1% of
  /// the loudest band's power, and is there if the recording has over 3% of it. An engine's filters
  /// may well take away the rest.
  [[nodiscard]] bool has_same_spectrum() const {
    const Powers recorded = spread(recorded_, 2);
    const float loudest = std::ranges::max(sound_);
    int main_bands = 0;
    int found = 0;
    for (int band = 0; band < kBands; ++band) {
      if (sound_[band] <= 0.01F * loudest) continue;
      ++main_bands;
      if (recorded[band] > 0.03F * sound_[band]) ++found;
    }
    return 2 * found > main_bands;
  }

  const ExpectedSource& source_;
  const Spectrogram& mix_;
  const AlignedRecording& recording_;
  std::vector<double> totals_;  ///< the sound's power at each step
  double faint_ = 0;            ///< up to this power, the sound counts as a pause
  // The sums of the readings' spectra, each scaled to a total of 1.
  Powers sound_{};
  Powers recorded_{};
};

/// For each reading that is not buried, the size of its jump from its two neighbours, scaled so
/// that the median is a standard deviation. A wrong setting changes the gain smoothly, and so adds
/// little.
std::vector<double> jumps_of(const std::vector<Reading>& readings, const ExpectedSource& source) {
  std::vector<double> errors;
  for (const Reading& reading : readings) {
    if (reading.is_buried) continue;
    double power = 0;
    for (std::size_t i = 0; i < reading.weights.size(); ++i)
      power += reading.weights[i] * source.gain_powers[reading.first_step + i];
    errors.push_back(reading.gain_db - power_db(power));
  }
  if (errors.size() < 8) return {};
  constexpr double kDeviationPerMedian = 0.605;  // of a second difference of Gaussian noise
  std::vector<double> jumps;
  for (std::size_t i = 0; i < errors.size(); ++i) {
    const std::size_t at = std::clamp<std::size_t>(i, 1, errors.size() - 2);
    jumps.push_back(kDeviationPerMedian *
                    std::abs(errors[at - 1] - 2 * errors[at] + errors[at + 1]));
  }
  return jumps;
}

/// Adds the scatter to each reading's doubt. The scatter may be greater in one part
/// of the scene, such as where the source is fast.
void add_scatter(Readings& readings, const std::vector<double>& jumps) {
  if (jumps.empty()) return;
  constexpr std::ptrdiff_t kNeighbours = 10;
  readings.scatter_db = median(jumps);
  std::ptrdiff_t index = 0;
  for (Reading& reading : readings.all) {
    if (reading.is_buried) continue;
    const double local =
        median({jumps.begin() + std::max<std::ptrdiff_t>(0, index - kNeighbours),
                jumps.begin() + std::min(std::ssize(jumps), index + kNeighbours + 1)});
    reading.doubt_db += kScatterDeviations * std::max(local, readings.scatter_db);
    ++index;
  }
}

}  // namespace

Readings take_readings(const ExpectedSource& source, const Spectrogram& mix,
                       const AlignedRecording& recording) {
  constexpr double kSteadyDb = 0.12;    // readings that scatter less are long enough
  constexpr double kUnrelatedDb = 0.8;  // readings that scatter more are of another sound
  ReadingTaker taker(source, mix, recording);
  Readings best = taker.take(kShortestSteps);
  std::vector<double> best_jumps = jumps_of(best.all, source);
  for (int length = 2 * kShortestSteps;
       length <= kLongestSteps && quantile(best_jumps, 0.75) > kSteadyDb; length *= 2) {
    Readings longer = taker.take(length);
    std::vector<double> jumps = jumps_of(longer.all, source);
    // Longer readings are kept only if they lower the upper quartile of the jumps by a tenth.
    if (jumps.empty() || quantile(jumps, 0.75) > 0.9 * quantile(best_jumps, 0.75)) continue;
    best = std::move(longer);
    best_jumps = std::move(jumps);
  }
  add_scatter(best, best_jumps);
  best.is_recognised = best.is_recognised && best.scatter_db < kUnrelatedDb;
  return best;
}

}  // namespace earshot::measuring
