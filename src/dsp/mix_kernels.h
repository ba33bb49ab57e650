// A part of kernels.cpp, included once for each instruction set: gains, filters and sums.

HWY_INLINE Vector indices_from(int first) {
  return hn::Iota(kFloats, 0) + hn::Set(kFloats, static_cast<float>(first));
}

/// Applies `kRamps` ramps to one signal, each for an output `kPlaneFrames` after the last.
template <int kRamps, bool kAdd>
HWY_INLINE void apply_ramps(const float* in, const Ramp* ramps, int first_index, int count,
                            float* out) {
  Vector terms[kRamps][3];
  for (int r = 0; r < kRamps; ++r) {
    terms[r][0] = hn::Set(kFloats, ramps[r].start);
    terms[r][1] = hn::Set(kFloats, ramps[r].slope);
    terms[r][2] = hn::Set(kFloats, ramps[r].curve);
  }
  Vector index = indices_from(first_index);
  int i = 0;
  for (; i + kLanes <= count; i += kLanes, index = index + hn::Set(kFloats, kLanes)) {
    const Vector samples = hn::LoadU(kFloats, in + i);
    for (int r = 0; r < kRamps; ++r) {
      float* to = out + r * kPlaneFrames + i;
      const Vector scaled = samples * (terms[r][0] + index * (terms[r][1] + index * terms[r][2]));
      hn::StoreU(kAdd ? hn::LoadU(kFloats, to) + scaled : scaled, kFloats, to);
    }
  }
  for (; i < count; ++i) {
    for (int r = 0; r < kRamps; ++r) {
      const float scaled = in[i] * ramps[r].at(first_index + i);
      out[r * kPlaneFrames + i] = kAdd ? out[r * kPlaneFrames + i] + scaled : scaled;
    }
  }
}

void scale(const float* in, const Ramp& ramp, int index, int count, float* out) {
  apply_ramps<1, false>(in, &ramp, index, count, out);
}

void add_scaled(const float* in, std::span<const Ramp> ramps, int index, int count, float* out) {
  if (ramps.size() == 2) return apply_ramps<2, true>(in, ramps.data(), index, count, out);
  for (std::size_t r = 0; r < ramps.size(); ++r) {
    if (!ramps[r].is_silent())
      apply_ramps<1, true>(in, &ramps[r], index, count, out + r * kPlaneFrames);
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
      Vector samples = hn::LoadU(kFloats, past + v * kLanes);
#if HWY_ARCH_X86 && HWY_TARGET != HWY_SCALAR && HWY_TARGET != HWY_EMU128
      asm("" : "+v"(samples.raw));  // or the compiler loads them once for each product
#endif
      sums[v] = sums[v] + weight * samples;
      if (kChanges) old_sums[v] = old_sums[v] + old_weight * samples;
    }
  }
  const Vector per_frame = hn::Set(kFloats, 1 / static_cast<float>(filter.frames));
#pragma GCC unroll 4
  for (int v = 0; v < kBlock; ++v) {
    const Vector share =
        hn::Min(indices_from(filter.index + first + v * kLanes) * per_frame, hn::Set(kFloats, 1));
    const Vector sum = kChanges ? old_sums[v] + share * (sums[v] - old_sums[v]) : sums[v];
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

void blend(std::span<const Weighted> rows, int count, float* out) {
  using Eights = hn::CappedTag<float, kBlendMultiple>;
  constexpr Eights kEights;
  for (int i = 0; i < count; i += hn::MaxLanes(kEights)) {
    auto sum = hn::Zero(kEights);
    for (const Weighted& row : rows)
      sum = sum + hn::Set(kEights, row.weight) * hn::LoadU(kEights, row.values + i);
    hn::StoreU(sum, kEights, out + i);
  }
}
