#include "naming/waveform.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "math/portable.h"

namespace earshot::naming {
namespace {

constexpr int kZeroCrossings = 6;        // of the low-pass filter, on each side of its peak
constexpr int kStepsPerCrossing = 2048;  // in the filter's table

/// One side of a sinc function under a Hann window, from its peak outward.
const std::vector<float>& low_pass_table() {
  static const std::vector<float> table = [] {
    std::vector<float> values(kZeroCrossings * kStepsPerCrossing);
    values[0] = 1;
    for (int i = 1; i < kZeroCrossings * kStepsPerCrossing; ++i) {
      const double x = static_cast<double>(i) / kStepsPerCrossing;
      const double window = (1 + portable::sincos_turns(x / kZeroCrossings / 2).cos) / 2;
      values[i] =
          static_cast<float>(window * portable::sincos_turns(x / 2).sin / (std::numbers::pi * x));
    }
    return values;
  }();
  return table;
}

/// The filtered signal at a place between its samples. The filter has `density` zero crossings per
/// sample.
float low_passed(const std::vector<float>& signal, double place, double density) {
  // Places in the table are fixed-point numbers, which step far faster than floats convert.
  constexpr int kFractionBits = 16;
  constexpr std::int64_t kTableEnd = std::int64_t{kZeroCrossings} * kStepsPerCrossing
                                     << kFractionBits;
  const double scale = density * (kStepsPerCrossing << kFractionBits);
  const auto step = static_cast<std::int64_t>(scale);
  const auto before = static_cast<Frame>(place);
  const auto fraction = static_cast<std::int64_t>((place - static_cast<double>(before)) * scale);
  const float* table = low_pass_table().data();
  const auto side = [&](const float* sample, int direction, std::int64_t first) {
    float sum = 0;
    for (std::int64_t at = first; at < kTableEnd; at += step, sample += direction)
      sum += *sample * table[at >> kFractionBits];
    return sum;
  };
  return static_cast<float>(density) *
         (side(&signal[before], -1, fraction) + side(&signal[before + 1], 1, step - fraction));
}

}  // namespace

std::vector<float> samples_of(const sound::Samples& sound, int channel, Span span) {
  std::vector<float> samples(span.frames());
  const Span inside{std::max<Frame>(span.begin, 0), std::min(span.end, sound.frames())};
  if (inside.frames() <= 0) return samples;
  const int count = channel == kAllChannels ? sound.channels : 1;
  const float weight = 1.0F / static_cast<float>(count);
  std::vector<float> plane(inside.frames());
  for (int nth = 0; nth < count; ++nth) {
    sound.copy(channel == kAllChannels ? nth : channel, inside.begin, inside.frames(),
               plane.data());
    float* out = samples.data() + (inside.begin - span.begin);
    for (const float sample : plane) *out++ += weight * std::clamp(sample, -1.0F, 1.0F);
  }
  return samples;
}

std::vector<float> resampled(const sound::Samples& sound, int channel, const Grid& grid,
                             Reading reading, double cutoff) {
  // A place that is a whole frame must not fall just short of it through rounding.
  constexpr double kNudge = 1e-6;
  const double density = 2 * cutoff / sound.rate;
  const double margin = 3 + (reading == Reading::low_band ? kZeroCrossings / density : 0);
  const double last = grid.first + static_cast<double>(grid.count) * grid.step;
  const Span span{static_cast<Frame>(std::floor(grid.first - margin)),
                  static_cast<Frame>(std::ceil(last + margin))};
  const std::vector<float> signal = samples_of(sound, channel, span);
  const double first = grid.first - static_cast<double>(span.begin);
  std::vector<float> values(grid.count);
  for (Frame i = 0; i < grid.count; ++i) {
    const double place = first + static_cast<double>(i) * grid.step;
    const auto before = static_cast<Frame>(place + kNudge);
    if (reading == Reading::low_band) {
      values[i] = low_passed(signal, place, density);
    } else if (reading == Reading::linear) {
      const auto share = static_cast<float>(place - static_cast<double>(before));
      values[i] = signal[before] + share * (signal[before + 1] - signal[before]);
    } else {
      values[i] = signal[before];
    }
  }
  return values;
}

double rounding_noise(const sound::Samples& sound, Span span) {
  constexpr double kCoarseStep = 1.0 / 128;
  constexpr double kFineStep = 1.0 / 32768;
  const auto fits_8_bits = [](float sample) { return sample * 128 == std::floor(sample * 128); };
  const std::vector<float> samples = samples_of(sound, 0, span);
  const bool is_silent = std::ranges::all_of(samples, [](float sample) { return sample == 0; });
  const double step =
      !is_silent && std::ranges::all_of(samples, fits_8_bits) ? kCoarseStep : kFineStep;
  // Cutting off the low bits errs by up to a whole step, and dither by about as much.
  return step * step;
}

}  // namespace earshot::naming
