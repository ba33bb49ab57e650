// A part of kernels.cpp: the sinc's sums for vectors of 16 lanes, with a frame in each half.

/// As `totals`. `pair(frame)` gives the lanes of that frame, and of the fourth after it.
template <class Pair>
HWY_INLINE Vector totals_of_pairs(const Pair& pair) {
  const auto folded = [&](int frame) HWY_ATTR {
    const Vector low = pair(frame);
    const Vector high = pair(frame + 8);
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

/// A row and its changes are one load.
HWY_INLINE void sum_short_rows(const float* in, const Readings& readings, const SincFilter& filter,
                               int count, float* out) {
  const float* weights = filter.weights.data();
  const auto fourth_above = hn::ShiftLeft<2>(hn::ShiftRight<3>(hn::Iota(kIntegers, 0)));
  for (int i = 0; i < count; i += kLanes) {
    const auto pair = [&](int frame) HWY_ATTR {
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

/// Products are made 16 at a time.
HWY_INLINE void sum_stretched_rows(const float* in, const Readings& readings,
                                   const SincFilter& filter, int taps, int count, float* out) {
  const float* weights = filter.bare_rows.data();
  const int row_size = SincFilter::bare_row_size(taps);
  for (int i = 0; i < count; i += kLanes) {
    const auto pair = [&](int frame) HWY_ATTR {
      const auto products = [&](int at, int tap) HWY_ATTR {
        const float* row = weights + std::ptrdiff_t{row_size} * readings.phases[at] + tap;
        const Vector here = pinned(hn::Load(kFloats, row));
        return (here + hn::Set(kFloats, readings.shares[at]) *
                           (hn::Load(kFloats, row + row_size) - here)) *
               hn::LoadU(kFloats, in + readings.wholes[at] + tap);
      };
      Vector sum = hn::Set(kFloats, -0.0F);  // which leaves any value as it is
#pragma GCC unroll 3
      for (int tap = 0; tap < taps; tap += kLanes) {
        const Vector low = products(i + frame, tap);
        const Vector high = products(i + frame + 4, tap);
        sum = sum + hn::ConcatLowerLower(kFloats, high, low);
        if (tap + kSumWidth < taps) sum = sum + hn::ConcatUpperUpper(kFloats, high, low);
      }
      return sum;
    };
    hn::StoreU(totals_of_pairs(pair), kFloats, out + i);
  }
}
