// Both sounds are reduced to their "edges": each band's change in amplitude, as a share of the
// amplitude nearby. Edges do not depend on the gain, so they match even if the attenuation is
// wrong. The cross-correlation of the edges gives a few likely latencies, and the levels choose
// among them. Each two seconds of the scene then has a correlation of its own around that latency,
// and the straight line through their peaks is the clock.

#include "measuring/alignment.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

#include "measuring/statistics.h"

namespace earshot::measuring {
namespace {

/// Steps of silence that are put before a sound, so that its start is an edge. Edges begin at the
/// step -kLeadIn.
constexpr int kLeadIn = 16;
/// The span, in steps, of the edges that show slow changes of level, such as fades.
constexpr int kSlowSpan = 8;
constexpr int kSegmentSteps = 100;
constexpr double kMostDrift = 1e-3;

/// Compares the `span` steps after each step with the `span` steps before it.
Edges edges_of(const Spectrogram& sound, int span) {
  const int count = sound.steps() + kLeadIn;
  const auto index = [&](int i) { return std::clamp(i, 0, count - 1); };
  Edges amplitudes;  // each is over `span` steps, from its own on
  amplitudes.fill(std::vector<float>(count));
  std::vector<float> loudest(count);
  for (int i = 0; i < count; ++i) {
    Powers sum{};
    for (int step = i - kLeadIn; step < i - kLeadIn + span; ++step) add_to(sum, sound[step]);
    for (int band = 0; band < kBands; ++band) amplitudes[band][i] = std::sqrt(sum[band]);
    loudest[i] = std::sqrt(std::ranges::max(sum));
  }
  // A band has weak edges if it is 20 dB under the loudest band, or 70 dB under the sound's peak.
  const float faint = 3e-4F * std::ranges::max(loudest) + 1e-20F;
  Edges edges = amplitudes;
  for (int i = 0; i < count; ++i) {
    // A change is divided by the greatest amplitude within two spans of it, so that the faint end
    // of a decay makes no strong edge.
    const std::array nearby{index(i - 2 * span), index(i - span), i, index(i + 1),
                            index(i + 1 + span)};
    float floor = faint;
    for (const int near : nearby) floor = std::max(floor, 0.1F * loudest[near]);
    for (int band = 0; band < kBands; ++band) {
      const std::vector<float>& amplitude = amplitudes[band];
      float greatest = 0;
      for (const int near : nearby) greatest = std::max(greatest, amplitude[near]);
      edges[band][i] = (amplitude[index(i + 1)] - amplitude[index(i - span)]) / (greatest + floor);
    }
  }
  return edges;
}

/// The cross-correlation, summed over the bands. A negative lag is counted from the end.
std::vector<double> correlate(const Edges& expected, const Edges& recorded) {
  const dsp::Fft fft(std::bit_ceil(expected[0].size() + recorded[0].size()));
  dsp::Fft::Spectrum sum(fft.bins());
  for (int band = 0; band < kBands; ++band) {
    const auto a = fft.forward({expected[band].begin(), expected[band].end()});
    const auto b = fft.forward({recorded[band].begin(), recorded[band].end()});
    for (std::size_t bin = 0; bin < sum.size(); ++bin)
      sum[bin] += dsp::multiply(std::conj(a[bin]), b[bin]);
  }
  return fft.inverse(sum);
}

/// How badly the total levels agree at a lag. Each sounding step of the scene has a difference in
/// dB from the recording. The step adds how far that difference is from the median difference. It
/// also adds, at four times the weight, how far it is from the previous step's. A step that the
/// recording lacks adds a fixed penalty.
double mismatch_at(int lag, const std::vector<double>& expected_db,
                   const std::vector<double>& recorded_db) {
  constexpr double kWorstDb = 20;
  constexpr double kSilentDb = -290;  // power_db() gives -300 for digital silence
  const double faint = std::ranges::max(expected_db) - 60;
  std::vector<double> differences;
  int missing = 0;
  for (int step = 0; step < std::ssize(expected_db); ++step) {
    if (expected_db[step] < faint) continue;
    const int at = step + lag;
    if (at < 0 || at >= std::ssize(recorded_db) || recorded_db[at] < kSilentDb) {
      ++missing;
    } else {
      differences.push_back(recorded_db[at] - expected_db[step]);
    }
  }
  const double level = median(differences);
  double sum = 2 * kWorstDb * missing;
  for (std::size_t i = 0; i < differences.size(); ++i) {
    sum += std::min(std::abs(differences[i] - level), kWorstDb) / 4;
    if (i > 0) sum += std::min(std::abs(differences[i] - differences[i - 1]), kWorstDb);
  }
  return sum;
}

std::vector<double> levels_of(const Spectrogram& sound) {
  std::vector<double> levels(sound.steps());
  for (int step = 0; step < sound.steps(); ++step) levels[step] = power_db(total_of(sound[step]));
  return levels;
}

/// The latency in whole steps. The highest peak of the correlation is not always right: a loop has
/// a peak for each repeat, and the start of a recording's noise looks like the start of a sound.
/// So the levels choose among the high peaks. `fast` is the correlation of the edges of one step.
int likeliest_lag(const Spectrogram& expected, const Spectrogram& recorded,
                  const std::vector<double>& fast) {
  constexpr std::size_t kMostPeaks = 16;
  constexpr double kClearlyLess = 0.98;  // a lower peak must have a mismatch under this share
  const std::vector<double> slow =
      correlate(edges_of(expected, kSlowSpan), edges_of(recorded, kSlowSpan));
  const auto score = [&](int lag) {
    // The size is a power of two, so the mask counts a negative lag from the end.
    const std::size_t index = static_cast<std::size_t>(lag) & (fast.size() - 1);
    return fast[index] + slow[index] / kSlowSpan;
  };
  std::vector<int> peaks;
  for (int lag = -expected.steps(); lag < recorded.steps(); ++lag) {
    if (score(lag) > score(lag - 1) && score(lag) >= score(lag + 1)) peaks.push_back(lag);
  }
  std::ranges::stable_sort(peaks, std::greater(), score);
  if (peaks.empty()) return 0;
  peaks.resize(std::min(peaks.size(), kMostPeaks));
  const std::vector<double> expected_db = levels_of(expected);
  const std::vector<double> recorded_db = levels_of(recorded);
  int best = peaks.front();
  double least = mismatch_at(best, expected_db, recorded_db);
  for (const int lag : peaks) {
    if (score(lag) < 0.5 * score(peaks.front())) break;
    const double mismatch = mismatch_at(lag, expected_db, recorded_db);
    if (mismatch < kClearlyLess * least) {
      best = lag;
      least = mismatch;
    }
  }
  return best;
}

/// The correlation of one stretch of the scene with the recording, at a range of lags.
struct Segment {
  double step = 0;    ///< the middle of its edges
  double energy = 0;  ///< the correlation that a perfect match would have
  int first_lag = 0;
  std::vector<double> correlation;

  /// Interpolates, and is 0 outside the range.
  [[nodiscard]] double at(double lag) const {
    const double place = lag - first_lag;
    if (place < 0 || place >= static_cast<double>(correlation.size() - 1)) return 0;
    const auto whole = static_cast<std::size_t>(place);
    return correlation[whole] +
           (place - std::floor(place)) * (correlation[whole + 1] - correlation[whole]);
  }
};

/// Correlates each stretch of the scene at the lags within `reach` steps of `lag`.
std::vector<Segment> segments_of(const Edges& expected, const Edges& recorded, int lag, int reach) {
  std::vector<Segment> segments;
  const int count = static_cast<int>(expected[0].size());
  for (int first = 0; first < count; first += kSegmentSteps) {
    Segment segment{0, 0, lag - reach, std::vector<double>(2 * reach + 1)};
    for (int band = 0; band < kBands; ++band) {
      for (int i = first; i < std::min(count, first + kSegmentSteps); ++i) {
        const double edge = expected[band][i];
        if (std::abs(edge) < 0.01) continue;
        segment.energy += edge * edge;
        segment.step += edge * edge * (i - kLeadIn);
        const int start = i + segment.first_lag;
        const int end = std::min(start + 2 * reach + 1, static_cast<int>(recorded[band].size()));
        for (int j = std::max(0, start); j < end; ++j)
          segment.correlation[j - start] += edge * recorded[band][j];
      }
    }
    if (segment.energy == 0) continue;
    segment.step /= segment.energy;
    segments.push_back(std::move(segment));
  }
  return segments;
}

/// The line along which the segments' correlations have the greatest sum, to half a step.
LagLine strongest_line(const std::vector<Segment>& segments, int steps, int lag, int reach) {
  LagLine best{static_cast<double>(lag), 0};
  double greatest = 0;
  const int most_rise = std::min(2 * reach, static_cast<int>(2 * kMostDrift * steps));
  for (int rise = -most_rise; rise <= most_rise; ++rise) {
    for (int start = 2 * (lag - reach); start <= 2 * (lag + reach); ++start) {
      const LagLine line{start / 2.0, rise / 2.0 / steps};
      double sum = 0;
      for (const Segment& segment : segments)
        sum += segment.at(line.lag + line.slope * segment.step);
      if (rise != 0) sum *= 0.98;  // a line with drift must be clearly stronger
      if (sum > greatest) {
        best = line;
        greatest = sum;
      }
    }
  }
  return best;
}

/// The least-squares line through those peaks of the segments that lie next to `rough`. A sharper
/// peak counts for more.
LagLine line_through_peaks(const std::vector<Segment>& segments, const LagLine& rough) {
  // Sums, weighted by sharpness: of 1, step, step squared, error, and step times error.
  double weights = 0;
  double steps = 0;
  double squares = 0;
  double errors = 0;
  double products = 0;
  for (const Segment& segment : segments) {
    const double predicted = rough.lag + rough.slope * segment.step;
    const double nearest = std::round(predicted);
    const double top = std::ranges::max(std::array{nearest, nearest - 1, nearest + 1}, {},
                                        [&](double lag) { return segment.at(lag); });
    const double before = segment.at(top - 1);
    const double after = segment.at(top + 1);
    const double peak = segment.at(top);
    const double sharpness = 2 * peak - before - after;
    // A weak, false or flat peak says nothing about the lag.
    if (peak < 0.4 * segment.energy || peak < std::max(before, after) || sharpness < 0.2 * peak)
      continue;
    // The top of the parabola through the three values lies between whole steps.
    const double error = top + (after - before) / (2 * sharpness) - predicted;
    weights += sharpness;
    steps += sharpness * segment.step;
    squares += sharpness * segment.step * segment.step;
    errors += sharpness * error;
    products += sharpness * segment.step * error;
  }
  if (weights == 0) return rough;
  // Edges within a few seconds of each other say nothing about drift.
  constexpr double kLeastSpreadSteps = 100;
  const double mean_step = steps / weights;
  const double variance = squares / weights - mean_step * mean_step;
  const double slope = variance < kLeastSpreadSteps * kLeastSpreadSteps
                           ? 0
                           : (products - mean_step * errors) / weights / variance;
  return {rough.lag + errors / weights - slope * mean_step, rough.slope + slope};
}

/// The edges of all bands added up, so that a change of pitch does not hide them.
std::vector<float> summed_edges(const Edges& edges, int most_steps) {
  std::vector<float> sum(std::min<std::size_t>(edges[0].size(), most_steps));
  for (const std::vector<float>& band : edges) {
    for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += band[i];
  }
  return sum;
}

/// The correlation coefficient of `expected` and `recorded` at the best lag, if the times of
/// `expected` are multiplied by `stretch`. Only the edges at the steps in `strongest` count.
double best_match(const std::vector<float>& expected, const std::vector<int>& strongest,
                  const std::vector<float>& recorded, double stretch) {
  std::vector<float> products(recorded.size());  // for each lag
  std::vector<float> recorded_energy(recorded.size(), 1e-6F);
  double expected_energy = 1e-6;
  for (const int step : strongest) {
    const float edge = expected[step];
    expected_energy += edge * edge;
    const auto shift = static_cast<std::size_t>(std::lround(step * stretch));
    for (std::size_t lag = 0; lag + shift < recorded.size(); ++lag) {
      products[lag] += edge * recorded[lag + shift];
      recorded_energy[lag] += recorded[lag + shift] * recorded[lag + shift];
    }
  }
  double best = 0;
  for (std::size_t lag = 0; lag < products.size(); ++lag) {
    // The faint edges of noise are not scaled up, or some would match by chance.
    const double energy = std::max<double>(recorded_energy[lag], expected_energy / 4);
    best = std::max(best, products[lag] / std::sqrt(energy * expected_energy));
  }
  return best;
}

/// The lag that is left between two sounds that are aligned to within a step.
LagLine lag_left(const Edges& expected, const Edges& aligned) {
  constexpr int kReachSteps = 3;
  return line_through_peaks(segments_of(expected, aligned, 0, kReachSteps), {});
}

}  // namespace

Aligner::Aligner(const Spectrogram& expected)
    : expected_(&expected), edges_(edges_of(expected, 1)), bias_(lag_left(edges_, edges_)) {}

std::optional<double> Aligner::find_wrong_speed(const Spectrogram& recorded) const {
  constexpr int kMinuteSteps = 3000;
  constexpr std::size_t kEdgesUsed = 100;
  constexpr int kMostStepsOff = 360;  // after a minute, which is 12%
  const std::vector<float> ours = summed_edges(edges_, kMinuteSteps);
  const std::vector<float> theirs = summed_edges(edges_of(recorded, 1), 2 * kMinuteSteps);
  std::vector<int> strongest(ours.size());
  std::iota(strongest.begin(), strongest.end(), 0);
  std::ranges::stable_sort(strongest, std::greater(),
                           [&](int step) { return std::abs(ours[step]); });
  strongest.resize(std::min(strongest.size(), kEdgesUsed));

  double within_drift = 0;
  double best = 0;
  double best_stretch = 1;
  for (int off = -kMostStepsOff; off <= kMostStepsOff; ++off) {
    const double stretch = 1 + static_cast<double>(off) / kMinuteSteps;
    const double match = best_match(ours, strongest, theirs, stretch);
    if (std::abs(off) <= kMostDrift * kMinuteSteps) within_drift = std::max(within_drift, match);
    if (match > best) {
      best = match;
      best_stretch = stretch;
    }
  }
  const bool is_clear = best > 0.85 && best > 1.15 * within_drift;
  return is_clear ? std::optional(1 / best_stretch) : std::nullopt;
}

Clock Aligner::find_clock(const Spectrogram& recorded) const {
  // The search for the strongest line takes a time that grows with the square of the reach.
  constexpr int kMostDriftSteps = 60;
  const int steps = expected_->steps();
  const Edges recorded_edges = edges_of(recorded, 1);
  const int lag = likeliest_lag(*expected_, recorded, correlate(edges_, recorded_edges));
  const int reach = 4 + std::min(kMostDriftSteps, static_cast<int>(kMostDrift * steps));
  const std::vector<Segment> segments = segments_of(edges_, recorded_edges, lag, reach);
  const LagLine line = line_through_peaks(segments, strongest_line(segments, steps, lag, reach));
  return {line.lag * kStepSeconds, line.slope};
}

Clock Aligner::refine_clock(const Clock& clock, const Spectrogram& aligned) const {
  const LagLine found = lag_left(edges_, edges_of(aligned, 1));
  const double drift = clock.drift + found.slope - bias_.slope;
  constexpr double kLeastDriftSeconds = 2e-4;  // over the whole scene; less is not told from none
  const bool drifts = std::abs(drift) * expected_->steps() * kStepSeconds >= kLeastDriftSeconds;
  return {clock.at((found.lag - bias_.lag) * kStepSeconds), drifts ? drift : 0};
}

}  // namespace earshot::measuring
