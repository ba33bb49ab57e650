// A part of kernels.cpp, included once for each instruction set: gains, filters and sums.

HWY_INLINE Vector indices_from(int first) {
  return hn::Iota(kFloats, 0) + hn::Set(kFloats, static_cast<float>(first));
}

template <bool kAdd>
HWY_INLINE void apply_ramp(const float* in, Ramp ramp, int first_index, int count, float* out) {
  const Vector start = hn::Set(kFloats, ramp.start);
  const Vector slope = hn::Set(kFloats, ramp.slope);
  const Vector curve = hn::Set(kFloats, ramp.curve);
  Vector index = indices_from(first_index);
  int i = 0;
  for (; i + kLanes <= count; i += kLanes, index = index + hn::Set(kFloats, kLanes)) {
    const Vector scaled = hn::LoadU(kFloats, in + i) * (start + index * (slope + index * curve));
    hn::StoreU(kAdd ? hn::LoadU(kFloats, out + i) + scaled : scaled, kFloats, out + i);
  }
  for (; i < count; ++i) {
    const float scaled = in[i] * ramp.at(first_index + i);
    out[i] = kAdd ? out[i] + scaled : scaled;
  }
}

template <bool kAdd>
void apply_ramps(const float* in, const Ramp* ramps, int index, int count, float* out) {
  for (int i = 0; i < count; i += kMaxRun, ++ramps) {
    if (kAdd && ramps->is_silent()) continue;
    if (index == 0 && count - i >= kMaxRun) {  // unrolled, with constant indices
      apply_ramp<kAdd>(in + i, *ramps, 0, kMaxRun, out + i);
    } else {
      apply_ramp<kAdd>(in + i, *ramps, index, std::min(kMaxRun, count - i), out + i);
    }
  }
}

void add(const float* in, int count, float* out) {
  int i = 0;
  for (; i + kLanes <= count; i += kLanes) {
    hn::StoreU(hn::LoadU(kFloats, out + i) + hn::LoadU(kFloats, in + i), kFloats, out + i);
  }
  for (; i < count; ++i) out[i] += in[i];
}

void make_finite(float* samples, int count) {
  const Vector largest = hn::Set(kFloats, std::numeric_limits<float>::max());
  for (int i = 0; i < count; i += kLanes) {
    const Vector values = hn::LoadU(kFloats, samples + i);
    hn::StoreU(hn::Clamp(hn::IfThenElseZero(values == values, values), hn::Neg(largest), largest),
               kFloats, samples + i);  // NOLINT(misc-redundant-expression): NaN differs from itself
  }
}

/// Four vectors of frames at a time keep the sums of both filters in registers.
constexpr int kBlock = 4;

template <bool kChanges>
HWY_INLINE void add_filtered_block(const float* in, const Crossfade& filter, int first,
                                   float* out) {
  Vector old_sums[kBlock];
  Vector sums[kBlock];
  for (int v = 0; v < kBlock; ++v) old_sums[v] = sums[v] = hn::Zero(kFloats);
  const float* past = in + first;
  for (int tap = 0; tap < filter.count; ++tap, past -= filter.spacing) {
    const Vector old_weight = hn::Set(kFloats, filter.old_taps[tap]);
    const Vector weight = hn::Set(kFloats, filter.taps[tap]);
#pragma GCC unroll 4
    for (int v = 0; v < kBlock; ++v) {
      const Vector samples = load_once(kFloats, past + v * kLanes);
      sums[v] = sums[v] + weight * samples;
      if (kChanges) old_sums[v] = old_sums[v] + old_weight * samples;
    }
  }
#pragma GCC unroll 4
  for (int v = 0; v < kBlock; ++v) {
    Vector sum = sums[v];
    if (kChanges) {
      const Vector share = hn::LoadU(kFloats, filter.shares + first + v * kLanes);
      sum = old_sums[v] + share * (sum - old_sums[v]);
    }
    hn::StoreU(hn::LoadU(kFloats, out + v * kLanes) + sum, kFloats, out + v * kLanes);
  }
}

void add_filtered(const float* in, const Crossfade& filter, int count, float* out) {
  constexpr int kFrames = kBlock * kLanes;
  for (int first = 0; first < count; first += kFrames) {
    HWY_ALIGN float partial[kFrames];
    const bool whole = first + kFrames <= count;
    if (!whole)
      std::fill_n(std::copy_n(out + first, count - first, partial), first + kFrames - count, 0.0F);
    if (filter.old_taps == filter.taps) {
      add_filtered_block<false>(in, filter, first, whole ? out + first : partial);
    } else {
      add_filtered_block<true>(in, filter, first, whole ? out + first : partial);
    }
    if (!whole) std::copy_n(partial, count - first, out + first);
  }
}

using Eights = hn::CappedTag<float, kBlendMultiple>;
constexpr Eights kEights;

void blend(std::span<const Weighted> rows, int first, int count, float* out) {
  for (int i = 0; i < count; i += hn::MaxLanes(kEights)) {
    auto sum = hn::Zero(kEights);
    for (const Weighted& row : rows)
      sum = sum + hn::Set(kEights, row.weight) * hn::LoadU(kEights, row.values + first + i);
    hn::StoreU(sum, kEights, out + i);
  }
}

void shift(const float* in, const ShiftTaps& taps, int count, float* out) {
  const ShiftTaps weights = taps;  // which `out` cannot alias
  for (int i = 0; i < count; i += hn::MaxLanes(kEights)) {
    const auto term = [&](int k) HWY_ATTR {
      return hn::Set(kEights, weights[k]) * hn::LoadU(kEights, in + i - k);
    };
    hn::StoreU(
        ((term(0) + term(1)) + (term(2) + term(3))) + ((term(4) + term(5)) + (term(6) + term(7))),
        kEights, out + i);
  }
}
