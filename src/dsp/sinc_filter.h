#pragma once

#include <array>
#include <atomic>
#include <memory>
#include <mutex>
#include <vector>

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
  static constexpr int kTapMultiple = 16;

  int taps;
  int phase_bits;
  std::vector<float> weights;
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
  static int index_for(double step);

  const SincFilter& filter(int index);

 private:
  static constexpr int kSizesPerOctave = 16;
  static constexpr int kCount = kOctaves * kSizesPerOctave + 1;

  std::array<std::atomic<const SincFilter*>, kCount> ready_{};
  std::vector<std::unique_ptr<SincFilter>> built_;
  std::mutex building_;
};

}  // namespace earshot::dsp
