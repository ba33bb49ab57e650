#include "naming/sketch.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>

#include "dsp/fft.h"
#include "math/portable.h"

namespace earshot::naming {
namespace {

constexpr int kSketchRate = 8000;  // Hz
constexpr int kSketchWindow = 256;
constexpr int kSketchHop = 64;
static_assert(kSketchHop * Sketch::kColumnsPerSecond == kSketchRate);
constexpr double kDecibelsPerLevel = 3.0103 / 8;

/// The first bin of each band. Bins 0 and 1 are left out, as rounding down adds a constant.
constexpr std::array kBandEdges{2, 4, 6, 8, 10, 13, 16, 20, 25, 31, 39, 49, 61, 75, 91, 109, 128};

/// A float's exponent and its first three bits after the point give 8 levels for each doubling. The
/// highest level is a little above that of a sine at full scale.
std::uint8_t level_of(double power) {
  constexpr int kLowest = (127 - 18) * 8;
  const auto bits = std::bit_cast<std::int32_t>(static_cast<float>(power));
  return static_cast<std::uint8_t>(std::clamp((bits >> 20) - kLowest, 0, 255));
}

/// The mean of the channels at kSketchRate. It is averaged over intervals of half a sample, and
/// then smoothed and halved. That lets some high frequencies fold down, in every version of a sound
/// alike, so that even a sound with nothing below 4 kHz has a sketch.
std::vector<float> at_sketch_rate(const sound::Samples& sound, Span span) {
  constexpr Frame kChunk = 1 << 16;
  // Lengths are counted in units of which a frame has 2 * kSketchRate, and an interval `rate`.
  const Frame interval = sound.rate;
  std::vector<float> means;
  double sum = 0;
  Frame filled = 0;
  for (Frame first = span.begin; first < span.end; first += kChunk) {
    for (const double sample :
         samples_of(sound, kAllChannels, {first, std::min(first + kChunk, span.end)})) {
      Frame left = Frame{2} * kSketchRate;
      for (; filled + left >= interval; sum = 0, filled = 0) {
        sum += sample * static_cast<double>(interval - filled);
        means.push_back(static_cast<float>(sum / static_cast<double>(interval)));
        left -= interval - filled;
      }
      sum += sample * static_cast<double>(left);
      filled += left;
    }
  }
  const std::size_t count = means.size() / 2 + 1;
  means.resize(2 * count + 1);
  for (std::size_t i = 0; i < count; ++i)
    means[i] = (means[2 * i] + 2 * means[2 * i + 1] + means[2 * i + 2]) / 4;
  means.resize(count);
  return means;
}

}  // namespace

Sketch::Sketch(const sound::Samples& sound, Span span) {
  static const dsp::Fft fft(kSketchWindow);
  static const std::array<double, kSketchWindow> hann = [] {
    std::array<double, kSketchWindow> window{};
    for (int i = 0; i < kSketchWindow; ++i)
      window[i] = (1 - portable::sincos_turns(static_cast<double>(i) / kSketchWindow).cos) / 2;
    return window;
  }();
  std::vector<float> signal = at_sketch_rate(sound, span);
  columns_.resize(signal.size() / kSketchHop + 1);
  signal.insert(signal.begin(), kSketchWindow / 2, 0);
  signal.resize(signal.size() + kSketchWindow);
  std::vector<double> windowed(kSketchWindow);
  const float* first = signal.data();
  for (Column& column : columns_) {
    for (int i = 0; i < kSketchWindow; ++i) windowed[i] = hann[i] * first[i];
    first += kSketchHop;
    const dsp::Fft::Spectrum spectrum = fft.forward(windowed);
    for (std::size_t band = 0; band < column.size(); ++band) {
      double power = 0;
      for (int bin = kBandEdges[band]; bin < kBandEdges[band + 1]; ++bin)
        power += dsp::power_of(spectrum[bin]);
      column[band] = level_of(power);
    }
  }
}

Probe::Probe(const Sketch& sketch, double noise, bool is_cut_out) {
  constexpr Frame kMostSamples = 32;
  constexpr int kRange = 80;  // levels below the peak that count: 30 dB
  constexpr int kLeastRange = 24;
  constexpr Frame kEdge = kSketchWindow / kSketchHop / 2;
  // The power that white noise of power 1 gives a wide band.
  constexpr double kNoiseInBand = 200;
  const std::vector<Sketch::Column>& columns = sketch.columns();
  const Frame edge = is_cut_out && std::ssize(columns) > 2 * kEdge ? kEdge : 0;
  const auto peak_of = [](const Sample& sample) { return std::ranges::max(sample.levels); };
  std::vector<Sample> all;
  for (Frame i = edge; i < std::ssize(columns) - edge; ++i) all.push_back({i, columns[i]});
  const int peak = peak_of(std::ranges::max(all, {}, peak_of));
  floor_ = static_cast<std::uint8_t>(std::max(
      0, std::clamp<int>(level_of(noise * kNoiseInBand), peak - kRange, peak - kLeastRange)));
  std::erase_if(all, [&](const Sample& sample) { return peak_of(sample) < floor_; });
  const Frame count = std::min<Frame>(kMostSamples, std::ssize(all));
  for (Frame i = 0; i < count; ++i) samples_.push_back(all[i * std::ssize(all) / count]);
  std::ranges::stable_sort(samples_, std::greater(), peak_of);
  for (Sample& sample : samples_) {
    for (std::uint8_t& level : sample.levels) level = std::max(level, floor_);
  }
}

double Probe::distance(const Sketch& other, Frame at, double limit) const {
  static constexpr Sketch::Column kSilence{};
  constexpr double kLevelsPerDecibel = kSilence.size() / kDecibelsPerLevel;  // in a whole column
  // The first columns may differ by more than the limit, and later ones make up for it.
  constexpr int kGrace = 3;
  const std::vector<Sketch::Column>& columns = other.columns();
  const auto allowed_per_column = static_cast<int>(limit * kLevelsPerDecibel);
  int allowed = kGrace * allowed_per_column;
  int sum = 0;
  for (const auto& [index, levels] : samples_) {
    const auto place = static_cast<std::size_t>(at + index);
    const Sketch::Column& column = place < columns.size() ? columns[place] : kSilence;
    for (std::size_t band = 0; band < levels.size(); ++band) {
      const std::uint8_t level = column[band] > floor_ ? column[band] : floor_;
      sum += std::abs(level - levels[band]);
    }
    allowed += allowed_per_column;
    if (sum > allowed) return std::numeric_limits<double>::infinity();
  }
  return sum / kLevelsPerDecibel / static_cast<double>(samples_.size());
}

}  // namespace earshot::naming
