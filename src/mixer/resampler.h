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
};

/// Reads tapes at fractional positions. One for each thread, as it owns scratch memory.
class Resampler {
 public:
  Resampler(const dsp::Kernels& kernels, dsp::SincBank& filters);

  /// The frames of one channel, valid until the next call.
  const float* read(const Tape& tape, int channel, const Run& run);

 private:
  const float* window(const Tape& tape, int channel, const Run& run, int taps);
  void filter(const Tape& tape, int channel, const Run& run, int index, float* out);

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
