// The sinc resampler's sums for AVX-512. Read sinc_kernels.h first: it includes this file, and
// explains the method and the words. An output frame has eight partial sums, and a vector has 16
// lanes. So frames are worked on in pairs, with one frame in each half of the vector. The frames of
// a pair are four apart, because adding up the partial sums then leaves all frames in order.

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

/// Applies the short filter of 8 taps. One load fetches a whole row of its table: 8 weights in the
/// lower half of the vector, and their changes to the next phase in the upper half.
HWY_INLINE void sum_short_rows(const float* in, const Readings& readings, const SincFilter& filter,
                               int count, float* out) {
  const float* weights = filter.weights.data();
  // 0 in the lower eight lanes, and 4 in the upper eight. It picks the shares of a pair.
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

/// Applies a stretched filter, from its table of bare weights. Products are made 16 at a time: 16
/// taps of one frame, or the last 8 taps of both frames of a pair.
HWY_INLINE void sum_stretched_rows(const float* in, const Readings& readings,
                                   const SincFilter& filter, int taps, int count, float* out) {
  const float* weights = filter.bare_rows.data();
  const float* ends = filter.bare_ends.data();
  const std::ptrdiff_t row_size = SincFilter::bare_row_size(taps);
  for (int i = 0; i < count; i += kLanes) {
    prefetch_ahead<2>(in + readings.wholes[i]);
    const auto pair = [&](int frame) EARSHOT_INLINED {
      // Each of these arrays has an element for each frame of the pair.
      const int first = i + frame;
      const std::ptrdiff_t phases[] = {readings.phases[first], readings.phases[first + 4]};
      const float* const ins[] = {in + readings.wholes[first], in + readings.wholes[first + 4]};
      const Vector shares[] = {hn::Set(kFloats, readings.shares[first]),
                               hn::Set(kFloats, readings.shares[first + 4])};
      const auto products = [&](int half, int tap) HWY_ATTR {
        const float* row = weights + row_size * phases[half] + tap;
        const Vector here = pinned(hn::Load(kFloats, row));
        return (here + shares[half] * (hn::Load(kFloats, row + row_size) - here)) *
               hn::LoadU(kFloats, ins[half] + tap);
      };
      Vector sum = hn::Set(kFloats, -0.0F);  // adding -0 changes no value, not even a zero's sign
      int tap = 0;
#pragma GCC unroll 3
      for (; tap + kLanes <= taps; tap += kLanes) {
        const Vector low = products(0, tap);
        const Vector high = products(1, tap);
        // First the earlier eight taps of both frames are added, and then the later eight.
        sum = sum + hn::ConcatLowerLower(kFloats, high, low);
        sum = sum + hn::ConcatUpperUpper(kFloats, high, low);
      }
      if (tap == taps) return sum;
      // Eight taps are left. Each frame's weights for the next phase follow those for its own.
      const auto halves = [](const float* low, const float* high) HWY_ATTR {
        return hn::Combine(kFloats, hn::LoadU(kSums, high), hn::LoadU(kSums, low));
      };
      const float* const rows[] = {ends + kSumWidth * phases[0], ends + kSumWidth * phases[1]};
      const Vector here = pinned(halves(rows[0], rows[1]));
      const Vector next = halves(rows[0] + kSumWidth, rows[1] + kSumWidth);
      const Vector share = hn::ConcatUpperLower(kFloats, shares[1], shares[0]);
      const Vector input = halves(ins[0] + tap, ins[1] + tap);
      return sum + (here + share * (next - here)) * input;
    };
    hn::StoreU(totals_of_pairs(pair), kFloats, out + i);
  }
}
