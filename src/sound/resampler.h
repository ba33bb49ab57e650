#pragma once

#include <array>
#include <vector>

#include "dsp/kernels.h"
#include "sound/cursor.h"
#include "sound/interpolation.h"
#include "sound/position.h"

namespace earshot::sound {

/// How many input frames `interpolation` reads on each side of a position. Here and below, `step`
/// is the playback speed, in input frames per output frame.
double reach_of(Interpolation interpolation, double step);

/// The index in dsp::SincBank of the anti-aliasing filter for a step; 0 for linear and cubic.
inline int filter_for(Interpolation interpolation, double step) {
  if (interpolation < Interpolation::sinc) return 0;
  return dsp::SincBank::index_for(step) +
         (interpolation == Interpolation::sinc_best ? dsp::SincBank::kBest : 0);
}

/// Adds the memory that a Resampler reads first, when it makes `frames` output frames from the
/// playlist's frame `first` on. `filter` is the index of the anti-aliasing filter.
void list_input(const Cursor& cursor, Frame first, Frame frames, Interpolation interpolation,
                int filter, WorkingSet& memory);

/// One call's work for the Resampler: up to 16 runs of output frames. A run has up to 64 frames.
/// Its stride gives the input position of each of those frames.
///
/// The caller divides its output into segments, and a change of anti-aliasing filter is crossfaded
/// over one segment. If a batch has several runs, each run is a whole segment and all have the same
/// filter. Either all of them are plain copies, or none is.
struct Batch {
  Frame origin;                ///< the playlist's frame that the strides' positions count from
  const dsp::Stride* strides;  ///< one for each run; no position is negative
  int count;                   ///< output frames
  Interpolation interpolation;
  int old_filter;      ///< index in dsp::SincBank; it is faded out if it differs from `filter`
  int filter;          ///< index in dsp::SincBank
  int index;           ///< how far into its segment the first output frame is
  int segment_frames;  ///< the length of the crossfade between the two filters

  /// Whether the output is the input unchanged: whole positions, a step of 1 and no filter change.
  /// The filter must be the one for a step of 1: index 0, or `kBest` with `sinc_best`.
  [[nodiscard]] bool is_plain_copy() const {
    return strides->is_whole() && old_filter == filter &&
           (filter == 0 || filter == dsp::SincBank::kBest);
  }

  /// The input frames, counted from `origin`, at which the first and last output frames are read.
  [[nodiscard]] Frame first_frame() const { return strides->frame(); }
  [[nodiscard]] Frame last_frame() const {
    return strides[(count - 1) / dsp::kMaxRun].after((count - 1) % dsp::kMaxRun).frame();
  }
};

/// Reads playlists at fractional positions, for pitch and sample rate conversion. It owns scratch
/// memory, so each thread needs its own.
class Resampler {
 public:
  /// Without a `budget`, the resampler uses the sounds' Oversampled caches but never adds to them.
  Resampler(const dsp::Kernels& kernels, dsp::SincBank& filters,
            std::shared_ptr<CacheBudget> budget = nullptr);

  /// Allocates all the scratch memory that any batch can need, so that reading never allocates.
  void reserve();

  /// Resamples one channel. The result is valid until the next call.
  const float* read(const Cursor& cursor, int channel, const Batch& batch) {
    float* out = out_.data();
    if (batch.is_plain_copy()) return window(cursor, channel, batch, /*taps=*/1);
    if (batch.interpolation >= Interpolation::sinc) {
      filter(cursor, channel, batch, batch.filter, out);
      if (batch.old_filter != batch.filter) crossfade(cursor, channel, batch);
    } else if (batch.interpolation == Interpolation::cubic) {
      kernels_->cubic(window(cursor, channel, batch, /*taps=*/4), batch.strides, batch.count, out);
    } else {
      kernels_->linear(window(cursor, channel, batch, /*taps=*/2), batch.strides, batch.count, out);
    }
    return out;
  }

  /// Reads up to dsp::kMaxRun frames by sinc interpolation, from `position` at a constant `step`.
  const float* read_steady(const Cursor& cursor, int channel, const Position& position, double step,
                           int count, Interpolation sinc = Interpolation::sinc);

 private:
  /// The input that a filter of `taps` reads for the batch, with the margins that kernels need.
  const float* window(const Cursor& cursor, int channel, const Batch& batch, int taps) {
    const Frame count = batch.last_frame() - batch.first_frame() + taps + dsp::kReadAhead;
    const Frame first = batch.origin + batch.first_frame() - (taps - 1) / 2 - dsp::kReadBehind;
    return cursor.read(channel, first, dsp::kReadBehind + count, window_) + dsp::kReadBehind;
  }

  /// The oversampled input, from the sound's cache if it is there.
  const float* oversampled(const Cursor& cursor, int channel, Frame first, Frame count);
  /// Resamples the batch into `out` with the filter `index` of the dsp::SincBank.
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

/// Resamples the first channel of a whole sound by sinc interpolation: `count` frames, from the
/// position `first` at a constant `step`.
std::vector<float> resample(Samples samples, double first, double step, int count,
                            dsp::SincBank& filters, Interpolation sinc = Interpolation::sinc);

}  // namespace earshot::sound
