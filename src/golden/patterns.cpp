#include "golden/patterns.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <bit>
#include <cmath>

#include "dsp/fft.h"
#include "golden/frame_stream.h"
#include "math/portable.h"
#include "text/words.h"

namespace earshot::golden {
namespace {

namespace fs = std::filesystem;

/// The two files that are compared.
struct Files {
  const fs::path& expected;
  const fs::path& actual;
  const Cancellation& cancellation;

  [[nodiscard]] FrameStream read_expected(Frame first = 0) const {
    return {expected, cancellation, first};
  }
  [[nodiscard]] FrameStream read_actual(Frame first = 0) const {
    return {actual, cancellation, first};
  }
};

/// A pattern explains the difference if undoing it leaves less than this share of the error's
/// energy.
constexpr double kUnexplained = 1e-3;

/// Sums over all samples of both files, from which a level change or a channel swap can be told.
/// The error is the actual sample minus the expected one.
struct Sums {
  double expected_energy = 0;
  double error_energy = 0;
  double expected_times_error = 0;
  std::vector<std::vector<double>>
      distances;  ///< squared differences, by actual and expected channel
};

Sums sum_up(const Files& files, int channels) {
  constexpr int kMostChannelsPaired = 32;
  Sums sums;
  if (channels <= kMostChannelsPaired)
    sums.distances.assign(channels, std::vector<double>(channels));
  for (FrameStream a = files.read_expected(), b = files.read_actual(); !a.ended() || !b.ended();) {
    const auto wanted = a.next();
    const auto got = b.next();
    for (int channel = 0; channel < channels; ++channel) {
      const double error = got[channel] - wanted[channel];
      sums.expected_energy += wanted[channel] * wanted[channel];
      sums.error_energy += error * error;
      sums.expected_times_error += wanted[channel] * error;
      for (std::size_t other = 0; other < sums.distances.size(); ++other) {
        sums.distances[channel][other] +=
            (got[channel] - wanted[other]) * (got[channel] - wanted[other]);
      }
    }
  }
  return sums;
}

std::string level_change(const Sums& sums) {
  if (sums.expected_energy == 0) return "silence was expected";
  // The least-squares fit of the error as a multiple of the expected sound.
  const double change = sums.expected_times_error / sums.expected_energy;
  if (sums.error_energy - change * sums.expected_times_error > kUnexplained * sums.error_energy)
    return "";
  const double gain = 1 + change;
  if (gain == 0) return "the sound is gone: all is silent";
  if (gain == -1) return "the polarity is inverted";
  return fmt::format("a pure level change of {:+.3g} dB (times {:.7g})",
                     portable::gain_to_decibels(std::abs(gain)), gain);
}

std::string channel_swap(const Sums& sums) {
  std::vector<int> order;
  std::vector<std::string> moves;
  double residual = 0;
  for (const std::vector<double>& distances : sums.distances) {
    const auto channel = static_cast<int>(order.size());
    auto nearest = static_cast<int>(std::ranges::min_element(distances) - distances.begin());
    if (distances[channel] == distances[nearest]) nearest = channel;
    residual += distances[nearest];
    order.push_back(nearest);
    if (nearest != channel)
      moves.push_back(fmt::format("channel {} has the sound of channel {}", channel, nearest));
  }
  if (moves.empty() || residual > kUnexplained * sums.error_energy) return "";
  return fmt::format("a channel swap: {}", fmt::join(moves, ", "));
}

/// `count` samples of one channel.
std::vector<double> excerpt(FrameStream stream, int channel, std::size_t count) {
  std::vector<double> samples(count);
  for (double& sample : samples) sample = stream.next()[channel];
  return samples;
}

/// The first frame that exceeds an eighth of the peak.
Frame onset(const std::vector<double>& samples) {
  double peak = 0;
  for (const double sample : samples) peak = std::max(peak, std::abs(sample));
  return std::ranges::find_if(samples,
                              [peak](double sample) { return std::abs(sample) > peak / 8; }) -
         samples.begin();
}

/// The delay of `b` against `a`, in frames, at which their cross-correlation is highest.
Frame best_lag(const std::vector<double>& a, const std::vector<double>& b) {
  const dsp::Fft fft(2 * a.size());
  dsp::Fft::Spectrum product = fft.forward(b);
  const dsp::Fft::Spectrum other = fft.forward(a);
  for (std::size_t i = 0; i < product.size(); ++i)
    product[i] = dsp::multiply(product[i], std::conj(other[i]));
  const std::vector<double> correlation = fft.inverse(product);
  const Frame lag = std::ranges::max_element(correlation) - correlation.begin();
  // The correlation is circular, so its second half holds the negative lags.
  return lag < std::ssize(a) ? lag : lag - std::ssize(correlation);
}

/// Whether `actual` is `expected`, `lag` frames late, as far as both go.
bool is_shifted(const Files& files, Frame lag, double error_energy) {
  double residual = 0;
  double energy = 0;
  for (FrameStream a = files.read_expected(-lag), b = files.read_actual();
       !a.ended() && !b.ended();) {
    const auto wanted = a.next();
    const auto got = b.next();
    for (std::size_t channel = 0; channel < got.size(); ++channel) {
      residual += (got[channel] - wanted[channel]) * (got[channel] - wanted[channel]);
      energy += got[channel] * got[channel];
    }
  }
  return residual < kUnexplained * std::min(energy, error_energy);
}

std::string time_shift(const Files& files, const AudioDiff::Sample& first, const AudioDiff& diff,
                       double error_energy) {
  constexpr std::size_t kLongestExcerpt = 1 << 18;
  const std::size_t count =
      std::min(kLongestExcerpt,
               std::bit_ceil<std::size_t>(std::max(diff.expected.frames, diff.actual.frames)));
  const std::vector<double> a = excerpt(files.read_expected(first.frame), first.channel, count);
  const std::vector<double> b = excerpt(files.read_actual(first.frame), first.channel, count);
  // A steady tone correlates at many lags, so the onsets and the files' lengths are tried first.
  for (const Frame lag :
       {onset(b) - onset(a), diff.actual.frames - diff.expected.frames, best_lag(a, b)}) {
    if (lag == 0 || !is_shifted(files, lag, error_energy)) continue;
    return fmt::format("a pure time shift: {} ({:.3f} ms) {}",
                       text::count_of(std::abs(lag), "frame"),
                       1000.0 * static_cast<double>(std::abs(lag)) / diff.expected.rate,
                       lag > 0 ? "late" : "early");
  }
  return "";
}

}  // namespace

std::string find_pattern(const fs::path& expected, const fs::path& actual, const AudioDiff& diff,
                         const Cancellation& cancellation) {
  if (!diff.first) return "";
  const Files files{expected, actual, cancellation};
  const Sums sums = sum_up(files, diff.expected.channels);
  if (std::string pattern = level_change(sums); !pattern.empty()) return pattern;
  if (std::string pattern = channel_swap(sums); !pattern.empty()) return pattern;
  return time_shift(files, *diff.first, diff, sums.error_energy);
}

}  // namespace earshot::golden
