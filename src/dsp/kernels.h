#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "dsp/sinc_filter.h"

namespace earshot::dsp {

/// The most frames that a resampling kernel makes in one call.
inline constexpr int kMaxRun = 64;
/// The widest vector that the kernels use, in floats.
inline constexpr int kMaxLanes = 16;
/// The resamplers may load, but do not use, this many frames after the last one that they need.
inline constexpr int kReadAhead = 2 * kMaxLanes;
/// From one channel of a bus to the next: a cache line more than its length, or the processor would
/// take their addresses for the same.
inline constexpr int kPlaneFrames = 2048 + kMaxLanes;
inline constexpr int kBlendMultiple = 8;

/// Read positions whose step changes evenly, in fixed point with 32 fractional bits. Integer sums
/// are exact, so a run gives the same positions wherever it is split.
struct Stride {
  std::int64_t position;
  std::int64_t step;
  std::int64_t slope;

  [[nodiscard]] Stride after(std::int64_t frames) const {
    return {position + frames * step + frames * (frames - 1) / 2 * slope, step + frames * slope,
            slope};
  }
};

/// A gain over a glide. It is a function of the frame's index and never a running sum, so it is
/// the same wherever the glide is split.
struct Ramp {
  float start = 0;
  float slope = 0;
  float curve = 0;

  [[nodiscard]] float at(int index) const {
    const auto frames = static_cast<float>(index);
    return start + frames * (slope + frames * curve);
  }
  [[nodiscard]] Ramp times(float gain) const { return {start * gain, slope * gain, curve * gain}; }
  [[nodiscard]] bool is_silent() const { return start == 0 && slope == 0 && curve == 0; }
};

/// A filter whose output crosses evenly from that of `old_taps` to that of `taps`, and stays there.
struct Crossfade {
  const float* old_taps;
  const float* taps;  ///< the same pointer for a filter that does not change
  int count;
  int spacing = 1;  ///< frames between taps
  int index = 0;    ///< of the run's first frame in the crossfade
  int frames = 1;   ///< of the crossfade
};

struct Weighted {
  const float* values;
  float weight;
};

/// The inner loops, compiled for one instruction set. Every set gives the same bits.
///
/// The resamplers make `count` <= kMaxRun frames and may write all kMaxRun. `in[0]` is the first
/// frame that position 0 needs: 0, 1 and `taps / 2 - 1` frames before it, in the order below.
struct Kernels {
  void (*linear)(const float* in, const Stride& stride, int count, float* out);
  void (*cubic)(const float* in, const Stride& stride, int count, float* out);
  void (*sinc)(const float* in, const Stride& stride, const SincFilter& filter, int count,
               float* out);

  /// `out[i] = in[i] * ramp.at(index + i)`; the two may be the same.
  void (*scale)(const float* in, const Ramp& ramp, int index, int count, float* out);
  /// `out[r * kPlaneFrames + i] += in[i] * ramps[r].at(index + i)`.
  void (*add_scaled)(const float* in, std::span<const Ramp> ramps, int index, int count,
                     float* out);
  /// `out[i] += sum of taps[k] * in[i - k * spacing]` for `count` <= kMaxRun; it may read `in` for
  /// all.
  void (*add_filtered)(const float* in, const Crossfade& filter, int count, float* out);
  /// The weighted sum of rows, for `count` values rounded up to kBlendMultiple.
  void (*blend)(std::span<const Weighted> rows, int count, float* out);
  /// `out += in`.
  void (*add)(const float* in, int count, float* out);
  /// Makes NaN 0 and infinity the largest float, for `count` values rounded up to kMaxLanes.
  void (*make_finite)(float* samples, int count);
};

/// The instruction sets that this CPU and this build share, best first and "scalar" last.
std::vector<std::string> simd_targets();

/// The kernels for one of `simd_targets()`, or for "auto", the best. Empty for any other name.
std::optional<Kernels> kernels_for(std::string_view target);

inline Kernels best_kernels() { return kernels_for("auto").value_or(Kernels{}); }

}  // namespace earshot::dsp
