#pragma once

#include <array>
#include <vector>

#include "dsp/kernels.h"
#include "mixer/output_format.h"
#include "mixer/playlist.h"

namespace earshot::mixer {

/// Input frames that `interpolation` reads on each side of a position, at this step.
double reach_of(Interpolation interpolation, double step);

/// Up to `dsp::kMaxRun` output frames of a tape.
struct Run {
  Frame origin;        ///< the tape's frame at the stride's position 0
  dsp::Stride stride;  ///< no position is negative
  int count;
  Interpolation interpolation;
  int old_filter;    ///< of the sinc bank; it is faded out when it differs from `filter`
  int filter;        ///< of the sinc bank
  int index;         ///< of the first frame in its glide
  int glide_frames;  ///< over which the filters are blended

  /// True if every position is a whole frame, one after the other, and no filter is stretched.
  [[nodiscard]] bool is_plain_copy() const {
    constexpr std::int64_t kOne = std::int64_t{1} << 32;
    return stride.step == kOne && stride.slope == 0 && stride.position % kOne == 0 &&
           old_filter == 0 && filter == 0;
  }
};

/// Reads tapes at fractional positions. One for each thread, as it owns scratch memory.
class Resampler {
 public:
  Resampler(const dsp::Kernels& kernels, dsp::SincBank& filters);

  /// The frames of one channel, valid until the next call.
  const float* read(const Tape& tape, int channel, const Run& run) {
    float* out = out_.data();
    if (run.is_plain_copy()) return window(tape, channel, run, 1) + (run.stride.position >> 32);
    if (run.interpolation == Interpolation::sinc) {
      filter(tape, channel, run, run.filter, out);
      if (run.old_filter != run.filter) crossfade(tape, channel, run);
    } else if (run.interpolation == Interpolation::cubic) {
      kernels_->cubic(window(tape, channel, run, 4), run.stride, run.count, out);
    } else {
      kernels_->linear(window(tape, channel, run, 2), run.stride, run.count, out);
    }
    return out;
  }

 private:
  const float* window(const Tape& tape, int channel, const Run& run, int taps) {
    const Frame count = (run.stride.after(run.count - 1).position >> 32) + taps + dsp::kReadAhead;
    return tape.read(channel, run.origin - (taps - 1) / 2, count, window_);
  }

  void filter(const Tape& tape, int channel, const Run& run, int index, float* out) {
    const dsp::SincFilter& sinc = filters_->filter(index);
    kernels_->sinc(window(tape, channel, run, sinc.taps), run.stride, sinc, run.count, out);
  }

  void crossfade(const Tape& tape, int channel, const Run& run);

  const dsp::Kernels* kernels_;
  dsp::SincBank* filters_;
  std::vector<float> window_;
  alignas(64) std::array<float, dsp::kMaxRun> out_{};
  alignas(64) std::array<float, dsp::kMaxRun> old_out_{};
};

/// `count` frames of the first channel by sinc, from the position `first` and `step` apart.
std::vector<float> resample(Samples samples, double first, double step, int count,
                            dsp::SincBank& filters);

}  // namespace earshot::mixer
