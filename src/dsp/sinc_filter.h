#pragma once

#include <array>
#include <atomic>
#include <bit>
#include <memory>
#include <mutex>
#include <vector>

#include "containers/aligned.h"
#include "dsp/fractional_delay.h"

namespace earshot::dsp {

/// The taps of a windowed sinc. The sinc is centred on the tap `centre`, and has zeros `stretch`
/// taps apart. The Kaiser window has the shape `beta`, and ends `reach` taps to either side. The
/// taps sum to 1, so a constant signal stays constant.
std::vector<double> windowed_sinc(int taps, double centre, double stretch, double reach,
                                  double beta);

/// A polyphase interpolation filter: a table of FIR weights at evenly spaced fractions of a frame.
///
/// There are `phases` = 2^phase_bits rows. Row `p` starts with the weights for the position
/// `n + p / phases`, which apply to the input frames from `n - taps / 2 + 1`. The rest of the row
/// interpolates the weights towards the next row: their linear change or, if `is_curved`, the
/// linear and the quadratic term of a parabola.
struct SincFilter {
  static constexpr int kTapMultiple = 8;

  int taps;
  int phase_bits;
  AlignedFloats weights;  ///< may be empty if there are `bare_rows`
  bool is_curved = false;
  /// For a stretched sinc (see SincBank), a second table that has only the weights of each row, and
  /// no interpolation terms. It is smaller, so more of it stays in the first-level cache. It has
  /// one more row, for a whole frame. Each row is split in two, so that none needs padding: its
  /// whole vectors of 16 floats are in `bare_rows`, and any last 8 weights are in `bare_ends`.
  AlignedFloats bare_rows{};
  AlignedFloats bare_ends{};

  /// The floats in a row of `bare_rows`.
  static constexpr int bare_row_size(int taps) { return taps / 16 * 16; }

  /// The weights for a `fraction` in [0, 1) of a frame, of a filter that has `kTaps` taps and is
  /// not curved.
  template <int kTaps>
  [[nodiscard]] std::array<float, kTaps> weights_at(double fraction) const {
    const double phase = fraction * (1 << phase_bits);
    const auto whole = static_cast<int>(phase);
    const auto share = static_cast<float>(phase - whole);
    const float* row = &weights[std::size_t{2} * kTaps * whole];
    std::array<float, kTaps> result;
#pragma GCC unroll 1  // otherwise GCC unrolls the loop, and then does not vectorise it
    for (int tap = 0; tap < kTaps; ++tap) result[tap] = row[tap] + share * row[kTaps + tap];
    return result;
  }
};

/// The fractional delay filters of `design_delays`, as a SincFilter.
SincFilter delay_filter(int phase_bits, std::initializer_list<WeightedBand> bands);

/// The sinc resampler's filters for every step. A step is the number of input frames for each
/// output frame. Each filter is built when first asked for. Thread-safe.
///
/// Up to a step of 1, a Kaiser-windowed sinc cuts at the input's Nyquist frequency, so it leaves
/// whole positions untouched. It works in two stages: `midpoints` oversample the input, and the
/// short filter at index 0 interpolates between the oversampled frames. For larger steps the sinc
/// is stretched in time, in 16 sizes an octave, to cut at the output's Nyquist frequency, and reads
/// the input directly.
///
/// The "best" filters are those of the highest quality setting. They are four times as long, and
/// always read the input directly.
class SincBank {
 public:
  static constexpr int kBaseTaps = 32;
  static constexpr int kBestTaps = 128;
  static constexpr int kOversampling = 3;
  static constexpr int kOctaves = 8;  ///< how many times the step can double from 1
  /// The most input frames for one output frame.
  static constexpr double kMaxStep = 1 << kOctaves;
  static constexpr int kMaxTaps = kBaseTaps << kOctaves;  ///< not counting the best filters
  static constexpr int kSizesPerOctave = 16;
  /// Added to an index, it gives the best filter for the same step.
  static constexpr int kBest = kOctaves * kSizesPerOctave + 1;

  /// For each frame that oversampling puts between two input frames, the sinc's taps from the
  /// latest input frame to the earliest.
  using Midpoints = std::array<std::array<float, kBaseTaps>, kOversampling - 1>;

  SincBank();

  [[nodiscard]] const Midpoints& midpoints() const { return midpoints_; }

  /// The index of the filter whose stretch is nearest to `step`, which is at most kMaxStep.
  static int index_for(double step) {
    // A double's exponent is the octave, and its first four mantissa bits are the size within the
    // octave. The fifth bit rounds. The shift by 47 keeps those five of the mantissa's 52 bits.
    const auto bits = std::bit_cast<std::int64_t>(step) - std::bit_cast<std::int64_t>(1.0);
    return bits > 0 ? static_cast<int>((bits >> 47) + 1) / 2 : 0;
  }

  const SincFilter& filter(int index) {
    const SincFilter* ready = ready_[index].load(std::memory_order_acquire);
    return ready != nullptr ? *ready : build(index);
  }

  /// Builds every filter, so that none is built while sound plays.
  void build_all(bool with_best) {
    for (int index = 0; index < (with_best ? 2 * kBest : kBest); ++index) filter(index);
  }

 private:
  const SincFilter& build(int index);

  Midpoints midpoints_{};
  std::array<std::atomic<const SincFilter*>, std::size_t{2} * kBest> ready_{};
  std::vector<std::unique_ptr<SincFilter>> built_;
  std::mutex building_;
};

}  // namespace earshot::dsp
