// Highway compiles this file once for each instruction set. Nothing here uses MulAdd, which is
// fused on some sets only, and no sum's order depends on the width of the vector.

#include "dsp/kernels.h"

#include <algorithm>
#include <array>
#include <cctype>

// Vectors of unknown size cannot be kept in arrays; those CPUs use NEON or the scalar code.
#define HWY_DISABLED_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
#define HWY_COMPILE_ALL_ATTAINABLE
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace earshot::dsp::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

constexpr int kSumWidth = SincFilter::kTapMultiple;
using Floats = hn::CappedTag<float, kSumWidth>;
using Vector = hn::Vec<Floats>;
constexpr Floats kFloats;
constexpr int kLanes = hn::MaxLanes(kFloats);

/// The top 24 of 32 fractional bits, which a float holds exactly.
HWY_INLINE float to_fraction(std::uint32_t bits) {
  return static_cast<float>(static_cast<std::int32_t>(bits >> 8)) * 0x1p-24F;
}

/// Copies the `kPoints` input frames around each position side by side, with its fraction.
template <int kPoints>
HWY_INLINE void gather(const float* in, Stride stride, int count, float* points, float* fractions) {
  for (int i = 0; i < count; ++i, stride = stride.after(1)) {
    hwy::CopyBytes<kPoints * sizeof(float)>(in + (stride.position >> 32), points + i * kPoints);
    fractions[i] = to_fraction(static_cast<std::uint32_t>(stride.position));
  }
  for (int i = count; i % kLanes != 0; ++i) {
    std::fill_n(points + i * kPoints, kPoints, 0.0F);
    fractions[i] = 0;
  }
}

void linear(const float* in, Stride stride, int count, float* out) {
  HWY_ALIGN float points[2 * kMaxRun];
  HWY_ALIGN float fractions[kMaxRun];
  gather<2>(in, stride, count, points, fractions);
  for (int i = 0; i < count; i += kLanes) {
    Vector here;
    Vector next;
    hn::LoadInterleaved2(kFloats, points + 2 * i, here, next);
    hn::StoreU(here + hn::Load(kFloats, fractions + i) * (next - here), kFloats, out + i);
  }
}

/// The Catmull-Rom spline, written in differences so that a constant stays exact.
void cubic(const float* in, Stride stride, int count, float* out) {
  HWY_ALIGN float points[4 * kMaxRun];
  HWY_ALIGN float fractions[kMaxRun];
  gather<4>(in, stride, count, points, fractions);
  const Vector half = hn::Set(kFloats, 0.5F);
  for (int i = 0; i < count; i += kLanes) {
    Vector before;
    Vector here;
    Vector next;
    Vector after;
    hn::LoadInterleaved4(kFloats, points + 4 * i, before, here, next, after);
    const Vector t = hn::Load(kFloats, fractions + i);
    const Vector rise = next - here;
    const Vector slope = half * (next - before);
    const Vector bend = rise - slope;
    const Vector twist = (half * (after - here) - rise) - bend;
    hn::StoreU(here + t * (slope + t * ((bend - twist) + t * twist)), kFloats, out + i);
  }
}

/// Adds the upper half of the lanes to the lower until four are left, and stores those.
template <class Tag>
HWY_INLINE void store_folded(Tag tag, hn::Vec<Tag> sums, float* out) {
#if HWY_TARGET != HWY_SCALAR
  if constexpr (hn::MaxLanes(Tag()) > 4) {
    const hn::Half<Tag> half;
    return store_folded(half, hn::LowerHalf(half, sums) + hn::UpperHalf(half, sums), out);
  }
#endif
  hn::StoreU(sums, tag, out);
}

/// Four partial sums of one output frame. Tap `t` always goes to lane `t % kSumWidth` of the sum.
HWY_INLINE void convolve_row(const float* in, const float* row, int taps, float blend, float* out) {
  constexpr int kVectors = kSumWidth / kLanes;
  const Vector toward_next = hn::Set(kFloats, blend);
  Vector sums[kVectors];
  for (Vector& sum : sums) sum = hn::Zero(kFloats);
  for (int tap = 0; tap < taps; tap += kSumWidth) {
    for (int v = 0; v < kVectors; ++v) {
      const int at = tap + v * kLanes;
      const Vector weight = hn::LoadU(kFloats, row + at);
      const Vector change = hn::LoadU(kFloats, row + taps + at) - weight;
      sums[v] = sums[v] + (weight + toward_next * change) * hn::LoadU(kFloats, in + at);
    }
  }
  constexpr int kKept = std::max(1, 4 / kLanes);
  for (int half = kVectors / 2; half >= kKept; half /= 2) {
    for (int v = 0; v < half; ++v) sums[v] = sums[v] + sums[v + half];
  }
  for (int v = 0; v < kKept; ++v) store_folded(kFloats, sums[v], out + v * kLanes);
}

void sinc(const float* in, Stride stride, const SincFilter& filter, int count, float* out) {
  HWY_ALIGN float partial[4 * kMaxRun];
  for (int i = 0; i < count; ++i, stride = stride.after(1)) {
    const std::int64_t phase = (stride.position & 0xFFFFFFFF) << filter.phase_bits;
    convolve_row(in + (stride.position >> 32), filter.weights.data() + (phase >> 32) * filter.taps,
                 filter.taps, to_fraction(static_cast<std::uint32_t>(phase)), partial + 4 * i);
  }
  for (int i = count; i % kLanes != 0; ++i) std::fill_n(partial + 4 * i, 4, 0.0F);
  for (int i = 0; i < count; i += kLanes) {
    Vector sums[4];
    hn::LoadInterleaved4(kFloats, partial + 4 * i, sums[0], sums[1], sums[2], sums[3]);
    hn::StoreU((sums[0] + sums[2]) + (sums[1] + sums[3]), kFloats, out + i);
  }
}

template <bool kAdd>
void apply_ramp(const float* in, const Ramp& ramp, int first_index, int count, float* out) {
  const Vector start = hn::Set(kFloats, ramp.start);
  const Vector slope = hn::Set(kFloats, ramp.slope);
  const Vector curve = hn::Set(kFloats, ramp.curve);
  const Vector lanes = hn::Set(kFloats, kLanes);
  Vector index = hn::Iota(kFloats, 0) + hn::Set(kFloats, static_cast<float>(first_index));
  int i = 0;
  for (; i + kLanes <= count; i += kLanes, index = index + lanes) {
    const Vector scaled = hn::LoadU(kFloats, in + i) * (start + index * (slope + index * curve));
    hn::StoreU(kAdd ? hn::LoadU(kFloats, out + i) + scaled : scaled, kFloats, out + i);
  }
  for (; i < count; ++i) {
    const float scaled = in[i] * ramp.at(first_index + i);
    out[i] = kAdd ? out[i] + scaled : scaled;
  }
}

void add(const float* in, int count, float* out) {
  int i = 0;
  for (; i + kLanes <= count; i += kLanes) {
    hn::StoreU(hn::LoadU(kFloats, out + i) + hn::LoadU(kFloats, in + i), kFloats, out + i);
  }
  for (; i < count; ++i) out[i] += in[i];
}

/// Four vectors of frames at a time keep the sums of both filters in registers.
template <bool kChanges>
HWY_INLINE void filter_block(const float* in, const Crossfade& filter, int first, float* out) {
  constexpr int kBlock = 4;
  Vector old_sums[kBlock];
  Vector sums[kBlock];
  for (int v = 0; v < kBlock; ++v) old_sums[v] = sums[v] = hn::Zero(kFloats);
  const float* past = in + first;
  for (int tap = 0; tap < filter.count; ++tap, past -= filter.spacing) {
    const Vector old_weight = hn::Set(kFloats, filter.old_taps[tap]);
    const Vector weight = hn::Set(kFloats, filter.taps[tap]);
#pragma GCC unroll 4
    for (int v = 0; v < kBlock; ++v) {
      const Vector samples = hn::LoadU(kFloats, past + v * kLanes);
      sums[v] = sums[v] + weight * samples;
      if (kChanges) old_sums[v] = old_sums[v] + old_weight * samples;
    }
  }
  const Vector per_frame = hn::Set(kFloats, 1 / static_cast<float>(filter.frames));
#pragma GCC unroll 4
  for (int v = 0; v < kBlock; ++v) {
    const Vector index = hn::Iota(kFloats, 0) +
                         hn::Set(kFloats, static_cast<float>(filter.index + first + v * kLanes));
    const Vector share = hn::Min(index * per_frame, hn::Set(kFloats, 1));
    hn::Store(kChanges ? old_sums[v] + share * (sums[v] - old_sums[v]) : sums[v], kFloats,
              out + first + v * kLanes);
  }
}

void add_filtered(const float* in, const Crossfade& filter, int count, float* out) {
  HWY_ALIGN float filtered[kMaxRun];
  for (int first = 0; first < count; first += 4 * kLanes) {
    if (filter.old_taps == filter.taps) {
      filter_block<false>(in, filter, first, filtered);
    } else {
      filter_block<true>(in, filter, first, filtered);
    }
  }
  add(filtered, count, out);
}

}  // namespace

Kernels compiled_kernels() {
  return {linear, cubic, sinc, apply_ramp<false>, apply_ramp<true>, add_filtered, add};
}

}  // namespace earshot::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace earshot::dsp {
namespace {

HWY_EXPORT(compiled_kernels);

std::string name_of(std::int64_t target) {
  if (target == HWY_SCALAR || target == HWY_EMU128) return "scalar";
  std::string name = hwy::TargetName(target);
  for (char& letter : name) letter = static_cast<char>(std::tolower(letter));
  return name;
}

}  // namespace

std::vector<std::string> simd_targets() {
  std::vector<std::string> names;
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    names.push_back(name_of(target));
  }
  return names;
}

std::optional<Kernels> kernels_for(std::string_view target) {
  for (const std::int64_t candidate : hwy::SupportedAndGeneratedTargets()) {
    if (target != "auto" && target != name_of(candidate)) continue;
    // A local choice: Highway's own is one for the whole process.
    hwy::ChosenTarget choice;
    choice.Update(candidate);
    return HWY_DISPATCH_TABLE(compiled_kernels)[choice.GetIndex()]();
  }
  return std::nullopt;
}

}  // namespace earshot::dsp
#endif
