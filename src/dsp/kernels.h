// The kernels, which are the innermost loops of mixing, and the types of their arguments.

#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <span>

#include "dsp/fractional_delay.h"
#include "dsp/planes.h"
#include "dsp/sinc_filter.h"
#include "math/portable.h"
#include "simd/target.h"

namespace earshot::dsp {

/// The most frames in a run: consecutive frames that share one Stride, Ramp or crossfade. A run of
/// this length is one tick, the interval at which values such as gains and pitches are worked out.
inline constexpr int kMaxRun = 64;
/// The most runs in a batch, which is what a kernel takes in one call. All but the last run have
/// kMaxRun frames.
inline constexpr int kMaxRuns = 16;
inline constexpr int kMaxBatch = kMaxRuns * kMaxRun;
/// The widest vector that the kernels use, in floats.
inline constexpr int kMaxLanes = 16;
/// The resamplers may load, but do not use, this many frames before and after those that they need.
inline constexpr int kReadBehind = 1;
inline constexpr int kReadAhead = 2 * kMaxLanes;
/// `Kernels::make_filters` rounds each count of taps up to a multiple of this.
inline constexpr int kBlendMultiple = 8;

/// Where a resampler reads its input over a run: positions whose step changes linearly. The values
/// are input frames in fixed point, with 32 fractional bits. Integer sums are exact, so a run gives
/// the same positions wherever it is split.
struct Stride {
  static constexpr std::int64_t kOne = std::int64_t{1} << 32;

  // The first position, the step to the next output frame, and the step's change in each frame.
  std::int64_t position;
  std::int64_t step;
  std::int64_t slope;

  [[nodiscard]] Stride after(std::int64_t frames) const {
    return {position + frames * step + frames * (frames - 1) / 2 * slope, step + frames * slope,
            slope};
  }

  [[nodiscard]] std::int64_t frame() const { return position >> 32; }

  /// True if every position is a whole frame, one after the other.
  [[nodiscard]] bool is_whole() const {
    return step == kOne && slope == 0 && (position & (kOne - 1)) == 0;
  }
};

/// Converts a number of frames to the fixed point of a Stride.
constexpr std::int64_t to_stride(double value) { return portable::nearest_integer(value * 0x1p32); }

/// A gain that follows a parabola over the frames of a run. It is a function of the frame's index
/// and never a running sum, so it is the same wherever the run is split.
struct Ramp {
  float start;
  float slope;
  float curve;

  [[nodiscard]] float at(int index) const {
    const auto frames = static_cast<float>(index);
    return start + frames * (slope + frames * curve);
  }
  [[nodiscard]] Ramp times(float gain) const { return {start * gain, slope * gain, curve * gain}; }
  [[nodiscard]] bool is_silent() const { return start == 0 && slope == 0 && curve == 0; }
};

/// An FIR filter to apply: `out[i] += sum of taps[k] * in[i - k * spacing]` over `count` taps, with
/// a crossfade from `old_taps` to `taps`.
struct Convolution {
  const float* in;
  float* out;
  const float* old_taps;
  const float* taps;  ///< equal to `old_taps` for a filter that does not change
  std::ptrdiff_t count;
  std::ptrdiff_t spacing;
};

/// The taps of a fractional delay filter.
using ShiftTaps = std::array<float, kDelayTaps>;

/// One term of a weighted sum of stored filters.
struct Weighted {
  const float* values;
  float weight;
};

/// The arguments of `Kernels::make_filters`: how to make four FIR filters, each a weighted sum of
/// stored filters. The first two are then delayed by a fraction of a frame. Binaural rendering
/// interpolates between directions in this way.
struct Recipe {
  /// Zeros on either side of a filter that is made.
  static constexpr int kMargin = 8;
  /// The parts of `out`: the four filters, then two of scratch space.
  static constexpr int kOutParts = 6;

  std::array<Weighted, 12> rows;  ///< the terms of the sums; the first `row_count` are used
  std::size_t row_count;
  std::ptrdiff_t part_size;         ///< each row holds four filters of this size, zero-padded
  std::array<int, 4> counts;        ///< how many taps to make of each filter
  std::array<ShiftTaps, 2> shifts;  ///< the fractional delays of the first two filters
  float* out;                       ///< must be filled with zeros before its first use

  /// Where in `out` a part's taps begin.
  static constexpr std::ptrdiff_t offset(int part, std::ptrdiff_t size) {
    return part * (size + 2 * kMargin) + kMargin;
  }
};

/// A linear filter in block state-space form: what each input frame and each state variable adds to
/// the output of a block of frames and to the next state. In this form a recursive filter
/// vectorises along time. block_filter.h builds and runs these.
struct alignas(64) BlockFilter {
  static constexpr int kFrames = kMaxLanes;
  static constexpr int kStates = kMaxLanes;

  /// What one input frame or one state variable adds when its value is 1.
  struct Row {
    std::array<float, kFrames> out;
    std::array<float, kStates> next_state;
  };

  std::array<Row, kFrames> of_input;
  std::array<Row, kStates> of_state;
};

/// The spectrum of a block of kMaxRun frames; see TickTransform.
struct alignas(64) TickSpectrum {
  std::array<float, kMaxRun> real;
  std::array<float, kMaxRun> imaginary;
};

/// A spectrum for each ear.
using SpectrumPair = std::array<TickSpectrum, 2>;

/// The spectrum of a block of signal, and of the two filters to multiply it by.
struct SpectralTerm {
  const TickSpectrum* signal;
  const SpectrumPair* filters;
};

/// The kernels, compiled for one instruction set. Every set gives the same bits.
///
/// A kernel that takes `strides` or `ramps` processes `count` <= kMaxBatch frames, and has a stride
/// or a ramp for each run. The resamplers (`linear`, `cubic` and `sinc`) may write on to the end of
/// the last run. Their `in[0]` is the first input frame that the first position needs: that lies 0
/// frames before the position for `linear`, 1 for `cubic`, and `taps / 2 - 1` for `sinc`.
struct Kernels {
  void (*linear)(const float* in, const Stride* strides, int count, float* out);
  void (*cubic)(const float* in, const Stride* strides, int count, float* out);
  void (*sinc)(const float* in, const Stride* strides, const SincFilter& filter, int count,
               float* out);
  /// Writes SincBank::kOversampling output frames for each input frame, from `in[0]` on. It rounds
  /// `count` up to a multiple of kMaxRun, and reads `SincBank::kBaseTaps / 2` frames to either
  /// side.
  void (*oversample)(const float* in, const SincBank::Midpoints& taps, int count, float* out);

  /// Writes `in * ramp.at(index + i)` to frame `i` of each run. `in` and `out` may be the same.
  void (*scale)(const float* in, const Ramp* ramps, int index, int count, float* out);
  /// As `scale`, but adds the result to `out`.
  void (*add_scaled)(const float* in, const Ramp* ramps, int index, int count, float* out);
  /// Applies each filter to `count` <= kMaxRun frames, and may read its `in` for all kMaxRun.
  /// `shares` has the progress of the crossfade at each frame, from 0 to 1.
  void (*convolve)(std::span<const Convolution> filters, const float* shares, int count);
  /// Makes the four filters of each recipe.
  void (*make_filters)(std::span<const Recipe> recipes);
  /// Filters whole blocks, and updates `state`. `in` and `out` may be the same.
  void (*filter_blocks)(const BlockFilter& filter, const float* in, int blocks, float* state,
                        float* out);
  /// As `convolve`, but applies two fixed filters of kMaxRun taps, and adds to two channels.
  void (*convolve_pair)(const float* in, const std::array<const float*, 2>& taps, int count,
                        Planes out);
  /// Two products of a matrix and a vector: the rows' real parts summed with the real weights, and
  /// their imaginary parts summed with the imaginary weights.
  void (*weigh_rows)(std::span<const TickSpectrum> rows, const TickSpectrum& weights,
                     TickSpectrum& out);
  /// Multiplies each term's signal by its two filters, and adds the products to `sums` in order.
  void (*add_products)(std::span<const SpectralTerm> terms, SpectrumPair& sums);
  /// `out += in`.
  void (*add)(const float* in, int count, float* out);
  /// Replaces NaN with 0 and infinity with the largest float of its sign, in `count` samples
  /// rounded up to a multiple of kMaxLanes. Returns how many it changed.
  int (*make_finite)(float* samples, int count);
};

Kernels kernels_for(simd::Target target);

/// The kernels for the instruction set that is chosen on the calling thread.
inline Kernels current_kernels() { return kernels_for(simd::current_target()); }

}  // namespace earshot::dsp
