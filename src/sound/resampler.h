#pragma once

#include <array>
#include <vector>

#include "dsp/kernels.h"
#include "sound/cursor.h"
#include "sound/interpolation.h"
#include "sound/position.h"

namespace earshot::sound {

/// Input frames that `interpolation` reads on each side of a position, at this step.
double reach_of(Interpolation interpolation, double step);

/// The index in the sinc bank of the filter for a step; 0 if `interpolation` has none.
inline int filter_for(Interpolation interpolation, double step) {
  if (interpolation < Interpolation::sinc) return 0;
  return dsp::SincBank::index_for(step) +
         (interpolation == Interpolation::sinc_best ? dsp::SincBank::kBest : 0);
}

/// Up to `dsp::kMaxRuns` runs of a playlist. If there are several, they are whole segments that
/// share one filter, and are all plain copies or none.
struct Batch {
  Frame origin;                ///< the playlist's frame at position 0
  const dsp::Stride* strides;  ///< one for each run; no position is negative
  int count;                   ///< output frames
  Interpolation interpolation;
  int old_filter;      ///< of the sinc bank; it is faded out when it differs from `filter`
  int filter;          ///< of the sinc bank
  int index;           ///< of the first frame in its segment
  int segment_frames;  ///< over which the filters are blended

  [[nodiscard]] bool is_plain_copy() const {
    return strides->is_whole() && old_filter == filter &&
           (filter == 0 || filter == dsp::SincBank::kBest);
  }

  /// The input frames, from `origin`, that the first and the last output frame have reached.
  [[nodiscard]] Frame first_frame() const { return strides->frame(); }
  [[nodiscard]] Frame last_frame() const {
    return strides[(count - 1) / dsp::kMaxRun].after((count - 1) % dsp::kMaxRun).frame();
  }
};

/// Reads playlists at fractional positions. One for each thread, as it owns scratch memory.
class Resampler {
 public:
  /// With no budget, it adds to no sound's Oversampled copy.
  Resampler(const dsp::Kernels& kernels, dsp::SincBank& filters,
            std::shared_ptr<CacheBudget> budget = nullptr);

  /// Takes all the scratch memory that any batch can need.
  void reserve();

  /// The frames of one channel, valid until the next call.
  const float* read(const Cursor& cursor, int channel, const Batch& batch) {
    float* out = out_.data();
    if (batch.is_plain_copy()) return window(cursor, channel, batch, 1);
    if (batch.interpolation >= Interpolation::sinc) {
      filter(cursor, channel, batch, batch.filter, out);
      if (batch.old_filter != batch.filter) crossfade(cursor, channel, batch);
    } else if (batch.interpolation == Interpolation::cubic) {
      kernels_->cubic(window(cursor, channel, batch, 4), batch.strides, batch.count, out);
    } else {
      kernels_->linear(window(cursor, channel, batch, 2), batch.strides, batch.count, out);
    }
    return out;
  }

  /// Up to dsp::kMaxRun frames by sinc, from `position` and `step` apart.
  const float* read_steady(const Cursor& cursor, int channel, const Position& position, double step,
                           int count, Interpolation sinc = Interpolation::sinc);

 private:
  const float* window(const Cursor& cursor, int channel, const Batch& batch, int taps) {
    const Frame count = batch.last_frame() - batch.first_frame() + taps + dsp::kReadAhead;
    const Frame first = batch.origin + batch.first_frame() - (taps - 1) / 2 - dsp::kReadBehind;
    return cursor.read(channel, first, dsp::kReadBehind + count, window_) + dsp::kReadBehind;
  }

  const float* oversampled(const Cursor& cursor, int channel, Frame first, Frame count);
  void filter(const Cursor& cursor, int channel, const Batch& batch, int index, float* out);
  void crossfade(const Cursor& cursor, int channel, const Batch& batch);

  const dsp::Kernels* kernels_;
  dsp::SincBank* filters_;
  std::shared_ptr<CacheBudget> budget_;
  std::vector<float> window_;
  std::vector<float> oversampled_;
  alignas(64) std::array<float, dsp::kMaxBatch> out_{};
  alignas(64) std::array<float, dsp::kMaxRun> old_out_{};
};

/// `count` frames of the first channel by sinc, from the position `first` and `step` apart.
std::vector<float> resample(Samples samples, double first, double step, int count,
                            dsp::SincBank& filters, Interpolation sinc = Interpolation::sinc);

}  // namespace earshot::sound
