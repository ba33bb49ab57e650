#pragma once

#include <array>
#include <atomic>
#include <bit>
#include <memory>
#include <mutex>
#include <vector>

#include "math/aligned.h"

namespace earshot::dsp {

/// A sinc around the tap `centre` with zeros `stretch` taps apart, under a Kaiser window that ends
/// `reach` taps to either side. It sums to 1, so a constant stays constant.
std::vector<double> windowed_sinc(int taps, double centre, double stretch, double reach,
                                  double beta);

/// A Kaiser-windowed sinc, tabulated at evenly spaced fractions of a frame.
///
/// Row `p` holds the weights for the position `n + p / phases`, and applies to the input frames
/// from `n - taps / 2 + 1`. There are `phases + 1` rows, so that each has a neighbour to blend
/// with.
struct SincFilter {
  static constexpr int kTapMultiple = 8;

  int taps;
  int phase_bits;
  AlignedFloats weights;
};

/// The filters for every playback step, each built when first asked for. Thread-safe.
///
/// Filter 0 cuts at the input's Nyquist frequency, so it leaves whole positions untouched. For
/// steps above 1 it is stretched in time, in 16 sizes an octave, to cut at the output's.
class SincBank {
 public:
  static constexpr int kBaseTaps = 32;
  static constexpr int kOctaves = 8;
  /// The most input frames for one output frame.
  static constexpr double kMaxStep = 1 << kOctaves;
  static constexpr int kMaxTaps = kBaseTaps << kOctaves;

  /// The filter whose stretch is nearest to `step`, which is at most kMaxStep.
  static int index_for(double step) {
    // A double's exponent and first four bits are the octave and the size in it; a fifth rounds.
    const auto bits = std::bit_cast<std::int64_t>(step) - std::bit_cast<std::int64_t>(1.0);
    return bits > 0 ? static_cast<int>((bits >> 47) + 1) / 2 : 0;
  }

  const SincFilter& filter(int index) {
    const SincFilter* ready = ready_[index].load(std::memory_order_acquire);
    return ready != nullptr ? *ready : build(index);
  }

 private:
  const SincFilter& build(int index);

  static constexpr int kSizesPerOctave = 16;
  static constexpr int kCount = kOctaves * kSizesPerOctave + 1;

  std::array<std::atomic<const SincFilter*>, kCount> ready_{};
  std::vector<std::unique_ptr<SincFilter>> built_;
  std::mutex building_;
};

}  // namespace earshot::dsp
