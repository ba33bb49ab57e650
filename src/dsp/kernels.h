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

/// The most frames in a run, which has one stride, ramp or crossfade.
inline constexpr int kMaxRun = 64;
/// The most runs that a kernel takes in one call. All but the last have kMaxRun frames.
inline constexpr int kMaxRuns = 16;
inline constexpr int kMaxBatch = kMaxRuns * kMaxRun;
/// The widest vector that the kernels use, in floats.
inline constexpr int kMaxLanes = 16;
/// The resamplers may load, but do not use, this many frames before and after those that they need.
inline constexpr int kReadBehind = 1;
inline constexpr int kReadAhead = 2 * kMaxLanes;
inline constexpr int kBlendMultiple = 8;

/// Read positions whose step changes evenly, in fixed point with 32 fractional bits. Integer sums
/// are exact, so a run gives the same positions wherever it is split.
struct Stride {
  static constexpr std::int64_t kOne = std::int64_t{1} << 32;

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

/// The nearest step or slope of a Stride.
constexpr std::int64_t to_stride(double value) { return portable::nearest_integer(value * 0x1p32); }

/// A gain over a segment. It is a function of the frame's index and never a running sum, so it is
/// the same wherever the segment is split.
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

/// `out[i] += sum of taps[k] * in[i - k * spacing]`, as the taps cross from `old_taps` to `taps`.
struct Convolution {
  const float* in;
  float* out;
  const float* old_taps;
  const float* taps;  ///< the same pointer for a filter that does not change
  std::ptrdiff_t count;
  std::ptrdiff_t spacing;
};

using ShiftTaps = std::array<float, kDelayTaps>;

struct Weighted {
  const float* values;
  float weight;
};

/// Four filters that are each a weighted sum of stored ones. The first two are then shifted.
struct Recipe {
  /// Zeros on either side of a filter that is made.
  static constexpr int kMargin = 8;
  /// The parts of `out`: the four filters, and room to work in.
  static constexpr int kOutParts = 6;

  std::array<Weighted, 12> rows;
  std::size_t row_count;
  std::ptrdiff_t part_size;   ///< each row has four parts of this size, filled up with zeros
  std::array<int, 4> counts;  ///< of the taps to make
  std::array<ShiftTaps, 2> shifts;
  float* out;  ///< all zero at first

  /// Where in `out` a part's taps begin.
  static constexpr std::ptrdiff_t offset(int part, std::ptrdiff_t size) {
    return part * (size + 2 * kMargin) + kMargin;
  }
};

/// A linear filter, as what the input and the state do over a block of frames. In this form a
/// recursive filter vectorises along time.
struct alignas(64) BlockFilter {
  static constexpr int kFrames = kMaxLanes;
  static constexpr int kStates = kMaxLanes;

  /// What one input frame, or one state, adds for each unit that it has.
  struct Row {
    std::array<float, kFrames> out;
    std::array<float, kStates> next_state;
  };

  std::array<Row, kFrames> of_input;
  std::array<Row, kStates> of_state;
};

/// Of a block of frames; see TickTransform.
struct alignas(64) TickSpectrum {
  std::array<float, kMaxRun> real;
  std::array<float, kMaxRun> imaginary;
};

using SpectrumPair = std::array<TickSpectrum, 2>;

struct SpectralTerm {
  const TickSpectrum* signal;
  const SpectrumPair* filters;
};

/// The inner loops, compiled for one instruction set. Every set gives the same bits.
///
/// Those that take `strides` or `ramps` do `count` <= kMaxBatch frames, with one for each run. The
/// resamplers may fill the last run up. `in[0]` is the first frame that the first position needs:
/// 0, 1 and `taps / 2 - 1` frames before it, in the order below.
struct Kernels {
  void (*linear)(const float* in, const Stride* strides, int count, float* out);
  void (*cubic)(const float* in, const Stride* strides, int count, float* out);
  void (*sinc)(const float* in, const Stride* strides, const SincFilter& filter, int count,
               float* out);
  /// Makes SincBank::kOversampling frames of each of `count` rounded up to kMaxRun, from `in[0]`
  /// on. It reads `SincBank::kBaseTaps / 2` frames to either side.
  void (*oversample)(const float* in, const SincBank::Midpoints& taps, int count, float* out);

  /// Frame `i` of each run is `in * ramp.at(index + i)`; `in` and `out` may be the same.
  void (*scale)(const float* in, const Ramp* ramps, int index, int count, float* out);
  /// Adds the same to `out`.
  void (*add_scaled)(const float* in, const Ramp* ramps, int index, int count, float* out);
  /// Does `count` <= kMaxRun frames of each, and may read `in` for all kMaxRun. `shares` has how
  /// far each of those has crossed over.
  void (*convolve)(std::span<const Convolution> filters, const float* shares, int count);
  void (*make_filters)(std::span<const Recipe> recipes);
  /// Filters whole blocks, and moves `state` on. `in` and `out` may be the same.
  void (*filter_blocks)(const BlockFilter& filter, const float* in, int blocks, float* state,
                        float* out);
  /// As `convolve`, by two fixed filters of kMaxRun taps into two planes.
  void (*convolve_pair)(const float* in, const std::array<const float*, 2>& taps, int count,
                        Planes out);
  /// Sums the rows' real parts by the real weights, and their imaginary parts by the others.
  void (*weigh_rows)(std::span<const TickSpectrum> rows, const TickSpectrum& weights,
                     TickSpectrum& out);
  /// Adds each signal times its two filters, in turn.
  void (*add_products)(std::span<const SpectralTerm> terms, SpectrumPair& sums);
  /// `out += in`.
  void (*add)(const float* in, int count, float* out);
  /// Makes NaN 0 and infinity the largest float, for `count` values rounded up to kMaxLanes.
  /// Returns how many it changed.
  int (*make_finite)(float* samples, int count);
};

Kernels kernels_for(simd::Target target);

inline Kernels current_kernels() { return kernels_for(simd::current_target()); }

}  // namespace earshot::dsp
