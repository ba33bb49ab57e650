// The sinc resampler's sums for AVX-512, included by sinc_kernels.h. A vector has 16 lanes, and
// holds the eight partial sums of one output frame in each half. `hn` is the namespace of the SIMD
// library Highway. For each output frame, Readings has the input frame (`wholes`), the row of the
// filter's table (`phases`), and the fraction of the way to the next row (`shares`).

/// Returns 16 output frames, each the total of its partial sums, added in the same order as by
/// `totals` in sinc_kernels.h. `pair(frame)` gives the partial sums of the output frames `frame`
/// and `frame + 4`.
template <class Pair>
HWY_INLINE Vector totals_of_pairs(const Pair& pair) {
  const auto folded = [&](int frame) EARSHOT_INLINED {
    const Vector low = pair(frame);
    const Vector high = pair(frame + 8);
    // Of the four blocks of 4 lanes in each vector, 0x88 picks the even ones and 0xDD the odd ones.
    // NOLINTBEGIN(portability-simd-intrinsics): Highway cannot pick blocks of two vectors
    return Vector{_mm512_maskz_shuffle_f32x4(0xFFFF, low.raw, high.raw, 0x88)} +
           Vector{_mm512_maskz_shuffle_f32x4(0xFFFF, low.raw, high.raw, 0xDD)};
    // NOLINTEND(portability-simd-intrinsics)
  };
  const auto join = [](Vector a, Vector b) HWY_ATTR {
    return InterleaveLower(kFloats, a, b) + InterleaveUpper(kFloats, a, b);
  };
  const Vector even = join(folded(0), folded(2));
  return join(even, join(folded(1), folded(3)));
}

/// Applies the short filter of 8 taps, for which a row of the table fills exactly one vector: 8
/// weights, and their changes to the next row.
HWY_INLINE void sum_short_rows(const float* in, const Readings& readings, const SincFilter& filter,
                               int count, float* out) {
  const float* weights = filter.weights.data();
  // 0 in the lower eight lanes, and 4 in the upper eight.
  const auto fourth_above = hn::ShiftLeft<2>(hn::ShiftRight<3>(hn::Iota(kIntegers, 0)));
  for (int i = 0; i < count; i += kLanes) {
    prefetch_ahead<3>(in + readings.wholes[i]);
    const auto pair = [&](int frame) EARSHOT_INLINED {
      const int first = i + frame;
      const Vector low = hn::Load(kFloats, weights + kLanes * readings.phases[first]);
      const Vector high = hn::Load(kFloats, weights + kLanes * readings.phases[first + 4]);
      const Vector shares = hn::TableLookupLanes(
          hn::Load(kFloats, readings.shares + i),
          hn::IndicesFromVec(kFloats, fourth_above + hn::Set(kIntegers, frame)));
      return (hn::ConcatLowerLower(kFloats, high, low) +
              shares * hn::ConcatUpperUpper(kFloats, high, low)) *
             hn::Combine(kFloats, hn::LoadU(kSums, in + readings.wholes[first + 4]),
                         hn::LoadU(kSums, in + readings.wholes[first]));
    };
    hn::StoreU(totals_of_pairs(pair), kFloats, out + i);
  }
}

/// Applies a stretched filter, which is the longer sinc for reading more than one input frame per
/// output frame. Products are made 16 at a time: 16 taps of one frame, or the last 8 taps of both
/// frames of a pair.
HWY_INLINE void sum_stretched_rows(const float* in, const Readings& readings,
                                   const SincFilter& filter, int taps, int count, float* out) {
  const float* weights = filter.bare_rows.data();
  const std::ptrdiff_t row_size = SincFilter::bare_row_size(taps);
  for (int i = 0; i < count; i += kLanes) {
    prefetch_ahead<2>(in + readings.wholes[i]);
    const auto pair = [&](int frame) EARSHOT_INLINED {
      const int first = i + frame;
      const float* const rows[] = {weights + row_size * readings.phases[first],
                                   weights + row_size * readings.phases[first + 4]};
      const float* const ins[] = {in + readings.wholes[first], in + readings.wholes[first + 4]};
      const Vector shares[] = {hn::Set(kFloats, readings.shares[first]),
                               hn::Set(kFloats, readings.shares[first + 4])};
      const auto products = [&](const auto& load, Vector share, std::ptrdiff_t tap) HWY_ATTR {
        const Vector here = pinned(load(rows, tap));
        return (here + share * (load(rows, tap + row_size) - here)) * load(ins, tap);
      };
      // Loaders for `products`: `of(half)` loads 16 values for one frame of the pair, and `of_both`
      // loads 8 for each.
      const auto of = [](int half) {
        return [half](const float* const* from, std::ptrdiff_t tap)
                   HWY_ATTR { return hn::LoadU(kFloats, from[half] + tap); };
      };
      const auto of_both = [](const float* const* from, std::ptrdiff_t tap) HWY_ATTR {
        return hn::Combine(kFloats, hn::LoadU(kSums, from[1] + tap),
                           hn::LoadU(kSums, from[0] + tap));
      };
      Vector sum = hn::Set(kFloats, -0.0F);  // adding -0 changes no value, not even a zero's sign
      int tap = 0;
#pragma GCC unroll 3
      for (; tap + kLanes <= taps; tap += kLanes) {
        const Vector low = products(of(0), shares[0], tap);
        const Vector high = products(of(1), shares[1], tap);
        sum = sum + hn::ConcatLowerLower(kFloats, high, low);
        sum = sum + hn::ConcatUpperUpper(kFloats, high, low);
      }
      if (tap == taps) return sum;
      return sum + products(of_both, hn::ConcatUpperLower(kFloats, shares[1], shares[0]), tap);
    };
    hn::StoreU(totals_of_pairs(pair), kFloats, out + i);
  }
}
