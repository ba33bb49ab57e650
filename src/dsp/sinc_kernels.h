// The sinc resampler, which applies the tables of sinc_filter.h. kernels.cpp includes this file
// once for each instruction set. kernels.cpp also defines `hn`, the namespace of the SIMD library
// Highway, and `kLanes`, the floats in a vector. A table has a row of weights for each of many
// fractions of a frame. kernels.h describes `sinc` and `oversample`.

// Marks a large lambda that must be inlined. Clang's HWY_FLATTEN reaches only a function's own
// calls, and a lambda that is left as a call does not see that the number of taps is constant.
#if HWY_COMPILER_CLANG
#define EARSHOT_INLINED HWY_ATTR __attribute__((always_inline))
#else
#define EARSHOT_INLINED HWY_ATTR
#endif

/// Each output frame is summed in this many partial sums, called lanes, whatever the width of the
/// vector. That fixes the order of the additions, and so the bits.
constexpr int kSumWidth = SincFilter::kTapMultiple;
using Sums = hn::CappedTag<float, kSumWidth>;
constexpr Sums kSums;
constexpr int kSumLanes = hn::MaxLanes(kSums);

/// One output frame's partial sums, from the lane `first` on. The weights are interpolated `share`
/// of the way from `row` to the next row of the filter.
template <bool kCurved>
HWY_INLINE hn::Vec<Sums> convolve_row(const float* in, const float* row, int taps, float share,
                                      int first) {
  const auto term = [&](int tap) HWY_ATTR {
    auto change = hn::LoadU(kSums, row + taps + tap);
    if (kCurved) change = change + hn::Set(kSums, share) * hn::LoadU(kSums, row + 2 * taps + tap);
    const auto weights = hn::LoadU(kSums, row + tap) + hn::Set(kSums, share) * change;
    return weights * hn::LoadU(kSums, in + tap);
  };
  auto sum = term(first);
  for (int tap = first + kSumWidth; tap < taps; tap += kSumWidth) sum = sum + term(tap);
  return sum;
}

/// Returns a vector of output frames, each the total of its eight partial sums. Lanes four apart
/// are added first, then lanes two apart. `lanes(frame, first)` gives a frame's partial sums from
/// the lane `first` on.
template <class Tag, class Lanes>
HWY_INLINE hn::Vec<Tag> totals(Tag tag, const Lanes& lanes) {
  const auto folded = [&](int i) EARSHOT_INLINED {
    if constexpr (hn::MaxLanes(Tag()) == 1) {
      return lanes(0, i) + lanes(0, i + 4);
    } else if constexpr (hn::MaxLanes(Tag()) == 4) {
      return lanes(i, 0) + lanes(i, 4);
    } else {
      const auto low = lanes(i, 0);
      const auto high = lanes(i + 4, 0);
      return ConcatUpperLower(tag, high, low) + ConcatLowerUpper(tag, high, low);
    }
  };
  const auto join = [&](hn::Vec<Tag> a, hn::Vec<Tag> b) HWY_ATTR {
    if constexpr (hn::MaxLanes(Tag()) == 1) {
      return a + b;
    } else {
      return InterleaveLower(tag, a, b) + InterleaveUpper(tag, a, b);
    }
  };
  const auto even = join(folded(0), folded(2));
  return join(even, join(folded(1), folded(3)));
}

/// Prefetches input that the loop will soon read, so that it need not wait for memory.
template <int kLines>
HWY_INLINE void prefetch_ahead(const float* in) {
  prefetch(in, kLines * kPrefetchReach, kLines * kCacheLineFloats);
}

/// Where each output frame of a batch reads: the input frame (`wholes`), the filter's row
/// (`phases`), and the fraction of the way to the next row (`shares`). These are found in a pass of
/// their own, so that the sums need not wait for them.
struct Readings {
  HWY_INLINE Readings(const Stride* strides, int phase_bits, int count) {
    for (int first = 0; first < count; first += kMaxRun) {
      const Stride& stride = strides[first / kMaxRun];
      const auto origin =
          hn::Set(kIntegers, static_cast<std::int32_t>(stride.frame() - strides->frame()));
      Positions positions(stride);
      for (int i = first; i < first + kMaxRun; i += kLanes, positions.advance()) {
        const auto phase =
            hn::ShiftRightSame(hn::ShiftRight<1>(positions.fraction()), 31 - phase_bits);
        hn::Store(origin + positions.whole(), kIntegers, wholes + i);
        hn::Store(hn::BitCast(kIntegers, phase), kIntegers, phases + i);
        hn::Store(to_fraction(hn::ShiftLeftSame(positions.fraction(), phase_bits)), kFloats,
                  shares + i);
      }
    }
    // Lanes past the last frame must not read past the input.
    for (int i = count; i % kLanes != 0; ++i) wholes[i] = 0;
  }

  HWY_ALIGN std::int32_t wholes[kMaxBatch];
  HWY_ALIGN std::int32_t phases[kMaxBatch];
  HWY_ALIGN float shares[kMaxBatch];
};

/// Writes `count` output frames. `kCurved` is SincFilter::is_curved: whether weights are
/// interpolated between rows by a parabola, and not a line.
template <bool kCurved>
HWY_INLINE void sum_rows(const float* in, const Readings& readings, const SincFilter& filter,
                         int taps, int count, float* out) {
  const float* weights = filter.weights.data();
  const std::ptrdiff_t row_size = (kCurved ? 3 : 2) * taps;
  for (int i = 0; i < count; i += kSumLanes) {
    prefetch_ahead<2>(in + readings.wholes[i]);
    const auto lanes = [&](int frame, int first) EARSHOT_INLINED {
      return convolve_row<kCurved>(in + readings.wholes[i + frame],
                                   weights + row_size * readings.phases[i + frame], taps,
                                   readings.shares[i + frame], first);
    };
    hn::StoreU(totals(kSums, lanes), kSums, out + i);
  }
}

// `sum_short_rows` applies the filter of 8 taps that reads oversampled input, and
// `sum_stretched_rows` the longer filters that read more than one input frame per output frame.
// AVX-512, which Highway calls AVX3, has versions of its own.
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
#include "dsp/wide_sinc_kernels.h"
#else
HWY_INLINE void sum_short_rows(const float* in, const Readings& readings, const SincFilter& filter,
                               int count, float* out) {
  sum_rows<false>(in, readings, filter, kDelayTaps, count, out);
}

HWY_INLINE void sum_stretched_rows(const float* in, const Readings& readings,
                                   const SincFilter& filter, int taps, int count, float* out) {
  sum_rows<false>(in, readings, filter, taps, count, out);
}
#endif

HWY_FLATTEN void sinc(const float* in, const Stride* strides, const SincFilter& filter, int count,
                      float* out) {
  const Readings readings(strides, filter.phase_bits, count);
  if (filter.is_curved) return sum_rows<true>(in, readings, filter, filter.taps, count, out);
  switch (filter.taps) {  // the commonest lengths are constants, so they unroll
    case kDelayTaps: return sum_short_rows(in, readings, filter, count, out);
    case 40: return sum_stretched_rows(in, readings, filter, 40, count, out);
    case 48: return sum_stretched_rows(in, readings, filter, 48, count, out);
    default: return sum_stretched_rows(in, readings, filter, filter.taps, count, out);
  }
}

void oversample(const float* in, const SincBank::Midpoints& taps, int count, float* out) {
  static_assert(SincBank::kOversampling == 3);
  // FilteredBlock (filter_kernels.h) applies an old and a new filter in one pass. Here those make
  // the two frames that go between each pair of input frames.
  const Convolution filter{in + SincBank::kBaseTaps / 2, nullptr, taps[0].data(), taps[1].data(),
                           SincBank::kBaseTaps,          1};
  for (int first = 0; first < count; first += kBlock * kLanes) {
    prefetch(in + first, 2 * kPrefetchReach, kBlock * kLanes);
    const FilteredBlock<true> block(filter, first);
#pragma GCC unroll 4
    for (int v = 0; v < kBlock; ++v) {
      const int frame = first + v * kLanes;
      hn::StoreInterleaved3(hn::LoadU(kFloats, in + frame), block.old_sum(v), block.sum(v), kFloats,
                            out + 3 * frame);
    }
  }
}
