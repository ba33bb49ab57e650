// The sinc resampler's inner loops. kernels.h describes `sinc` and `oversample`.
//
// An output frame is read at a position between two input frames. It is a weighted sum of the input
// frames around that position, called the taps, and the weights depend on the position's fraction.
// A SincFilter (sinc_filter.h) has a row of weights for each of many evenly spaced fractions,
// called phases. A position lies some share of the way from one phase to the next, so for each
// frame:
//
//   weight[tap] = row[phase][tap] + share * (row[phase + 1][tap] - row[phase][tap])
//   output      = the sum over all taps of weight[tap] * input[whole + tap]
//
// Here `whole` is the whole part of the position. Each frame has a row of its own, so a vector
// holds neighbouring taps of one frame, and not one tap of several frames.
//
// kernels.cpp includes this file once for each instruction set. It defines `hn`, the namespace of
// the SIMD library Highway; `kLanes`, the floats in a vector; and `pinned`, which keeps a value in
// a register.

// Marks a large lambda that must be inlined. Clang's HWY_FLATTEN reaches only a function's own
// calls, and a lambda that is left as a call does not see that the number of taps is constant.
#if HWY_COMPILER_CLANG
#define EARSHOT_INLINED HWY_ATTR __attribute__((always_inline))
#else
#define EARSHOT_INLINED HWY_ATTR
#endif

/// The order of additions decides the bits, so it is the same for any width of vector. Each output
/// frame has eight partial sums: the first takes the taps 0, 8, 16 and so on, the second the taps
/// 1, 9, 17, and so on. `totals` then adds the eight. A vector of `Sums` holds `kSumLanes` of them.
constexpr int kSumWidth = SincFilter::kTapMultiple;
using Sums = hn::CappedTag<float, kSumWidth>;
constexpr Sums kSums;
constexpr int kSumLanes = hn::MaxLanes(kSums);

/// One output frame's partial sums, from the one numbered `first` on. `row` has the weights of the
/// frame's phase, and then their changes to the next phase. With `kCurved`, a third part bends the
/// way between the two phases from a line into a parabola.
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

/// Returns a vector of output frames, each the total of its partial sums s0 to s7, added as
/// ((s0 + s4) + (s2 + s6)) + ((s1 + s5) + (s3 + s7)). `partial_sums(frame, first)` gives a vector
/// of a frame's partial sums, from the one numbered `first` on.
template <class Tag, class PartialSums>
HWY_INLINE hn::Vec<Tag> totals(Tag tag, const PartialSums& partial_sums) {
  // Adds the sums that are four apart, which leaves four for each frame. With eight lanes, the
  // result has those of the frames `i` and `i + 4`. With four lanes, it has those of the frame `i`.
  // With one lane, it has the i-th of the only frame's four.
  const auto folded = [&](int i) EARSHOT_INLINED {
    if constexpr (hn::MaxLanes(Tag()) == 1) {
      return partial_sums(0, i) + partial_sums(0, i + 4);
    } else if constexpr (hn::MaxLanes(Tag()) == 4) {
      return partial_sums(i, 0) + partial_sums(i, 4);
    } else {
      const auto low = partial_sums(i, 0);
      const auto high = partial_sums(i + 4, 0);
      return ConcatUpperLower(tag, high, low) + ConcatLowerUpper(tag, high, low);
    }
  };
  // Halves the number of sums for each frame, and puts the frames of `a` and `b` in alternate
  // lanes. After two rounds each frame has one sum, and the frames are in order.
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

/// Prefetches input that the loop will soon read, so that it need not wait for memory. `kLines` is
/// how many cache lines one turn of the loop may use up.
template <int kLines>
HWY_INLINE void prefetch_ahead(const float* in) {
  prefetch(in, kLines * kPrefetchReach, kLines * kCacheLineFloats);
}

/// The `whole`, the `phase` and the `share` of each output frame of a batch. These are found in a
/// pass of their own, so that the sums need not wait for them.
struct Readings {
  HWY_INLINE Readings(const Stride* strides, int phase_bits, int count) {
    for (int first = 0; first < count; first += kMaxRun) {
      const Stride& stride = strides[first / kMaxRun];
      const auto origin =
          hn::Set(kIntegers, static_cast<std::int32_t>(stride.frame() - strides->frame()));
      Positions positions(stride);
      for (int i = first; i < first + kMaxRun; i += kLanes, positions.advance()) {
        // The fraction's top `phase_bits` bits are the phase, and the others are the share. The
        // shift is made in two steps because `phase_bits` may be 0, and a shift by 32 is undefined.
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

/// Writes `count` output frames, with any filter. `kCurved` is SincFilter::is_curved. `taps` is
/// passed apart from `filter`, so that it can be a constant.
template <bool kCurved>
HWY_INLINE void sum_rows(const float* in, const Readings& readings, const SincFilter& filter,
                         int taps, int count, float* out) {
  const float* weights = filter.weights.data();
  const std::ptrdiff_t row_size = (kCurved ? 3 : 2) * taps;
  for (int i = 0; i < count; i += kSumLanes) {
    prefetch_ahead<2>(in + readings.wholes[i]);
    const auto partial_sums = [&](int frame, int first) EARSHOT_INLINED {
      return convolve_row<kCurved>(in + readings.wholes[i + frame],
                                   weights + row_size * readings.phases[i + frame], taps,
                                   readings.shares[i + frame], first);
    };
    hn::StoreU(totals(kSums, partial_sums), kSums, out + i);
  }
}

// The two functions below give the same bits as `sum_rows`, for the commonest filters.
// `sum_short_rows` applies the filter of 8 taps that reads oversampled input. `sum_stretched_rows`
// applies the longer filters for a sound that plays faster than one input frame per output frame.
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
  // Vectors of eight lanes would outrun the cache, so they read the smaller table of bare weights,
  // and subtract one row from the next. Narrower vectors have no time to spare for that.
  if (kSumLanes < kSumWidth && !filter.weights.empty())
    return sum_rows<false>(in, readings, filter, taps, count, out);
  const float* rows = filter.bare_rows.data();
  const float* ends = filter.bare_ends.data();
  const std::ptrdiff_t row_size = SincFilter::bare_row_size(taps);
  for (int i = 0; i < count; i += kSumLanes) {
    prefetch_ahead<2>(in + readings.wholes[i]);
    const auto partial_sums = [&](int frame, int first) EARSHOT_INLINED {
      const float* input = in + readings.wholes[i + frame] + first;
      const std::ptrdiff_t phase = readings.phases[i + frame];
      const auto share = hn::Set(kSums, readings.shares[i + frame]);
      // The products of eight taps. The next phase's weights lie `to_next` floats after `weights`.
      const auto term = [&](const float* weights, std::ptrdiff_t to_next, int tap) HWY_ATTR {
        const auto here = pinned(hn::LoadU(kSums, weights));
        return (here + share * (hn::LoadU(kSums, weights + to_next) - here)) *
               hn::LoadU(kSums, input + tap);
      };
      const float* row = rows + row_size * phase + first;
      auto sum = term(row, row_size, 0);
      for (int tap = kSumWidth; tap < row_size; tap += kSumWidth)
        sum = sum + term(row + tap, row_size, tap);
      return taps == row_size
                 ? sum
                 : sum + term(ends + kSumWidth * phase + first, kSumWidth, taps - kSumWidth);
    };
    hn::StoreU(totals(kSums, partial_sums), kSums, out + i);
  }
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

/// Writes each input frame, followed by the sound at a third and at two thirds of the way to the
/// next.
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
