// A part of kernels.cpp, included once for each instruction set: the resamplers.

using Integers = hn::RebindToSigned<Floats>;
using Words = hn::RebindToUnsigned<Floats>;
constexpr Integers kIntegers;
constexpr Words kWords;

/// The top 24 of 32 fractional bits, which a float holds exactly.
HWY_INLINE Vector to_fraction(hn::Vec<Words> bits) {
  return hn::ConvertTo(kFloats, hn::BitCast(kIntegers, hn::ShiftRight<8>(bits))) *
         hn::Set(kFloats, 0x1p-24F);
}

/// Walks a stride a vector of frames at a time.
class Positions {
 public:
#if HWY_TARGET == HWY_SCALAR
  explicit Positions(const Stride& stride) : stride_(stride) {}
  [[nodiscard]] hn::Vec<Integers> whole() const {
    return hn::Set(kIntegers, stride_.position >> 32);
  }
  [[nodiscard]] hn::Vec<Words> fraction() const { return hn::Set(kWords, stride_.position); }
  void advance() { stride_ = stride_.after(1); }

 private:
  Stride stride_;
#else
  HWY_INLINE explicit Positions(const Stride& stride)
      : bend_(hn::Set(kLongs, stride.slope * kLanes * kLanes)) {
    // Each even frame is the sum of the powers of two in its index, so additions reach them all.
    const auto index = hn::Iota(kLongs, 0);
    Long steps = hn::Set(kLongs, stride.step);
    even_ = hn::Set(kLongs, stride.position);
    for (int frames = 2; frames < kLanes; frames *= 2) {
      const auto has = hn::TestBit(index, hn::Set(kLongs, frames / 2));
      even_ = even_ + hn::IfThenElseZero(has, travel(steps, stride.slope, frames));
      steps = steps + hn::IfThenElseZero(has, hn::Set(kLongs, stride.slope * frames));
    }
    odd_ = even_ + steps;
    even_advance_ = travel(steps, stride.slope, kLanes);
    odd_advance_ = even_advance_ + hn::Set(kLongs, stride.slope * kLanes);
  }

  [[nodiscard]] HWY_INLINE hn::Vec<Integers> whole() const {
    return hn::OddEven(hn::BitCast(kIntegers, odd_),
                       hn::BitCast(kIntegers, hn::ShiftRight<32>(even_)));
  }
  [[nodiscard]] HWY_INLINE hn::Vec<Words> fraction() const {
    return hn::OddEven(hn::BitCast(kWords, hn::ShiftLeft<32>(odd_)), hn::BitCast(kWords, even_));
  }
  HWY_INLINE void advance() {
    even_ = even_ + even_advance_;
    odd_ = odd_ + odd_advance_;
    even_advance_ = even_advance_ + bend_;
    odd_advance_ = odd_advance_ + bend_;
  }

 private:
  using Longs = hn::Repartition<std::uint64_t, Floats>;
  using Long = hn::Vec<Longs>;
  static constexpr Longs kLongs{};

  /// How far `frames` frames go, a power of two, from each of `steps`.
  static HWY_INLINE Long travel(Long steps, std::int64_t slope, int frames) {
    return hn::ShiftLeftSame(steps, __builtin_ctz(frames)) +
           hn::Set(kLongs, slope * (frames * (frames - 1) / 2));
  }

  Long even_;
  Long odd_;
  Long even_advance_;
  Long odd_advance_;
  Long bend_;
#endif
};

/// `point(k)` is the k-th input frame that each position needs.
struct Line {
  template <class Point>
  static HWY_INLINE Vector at(const Point& point, Vector t) {
    const Vector here = point(0);
    return here + t * (point(1) - here);
  }
};

/// The line between two points, less a sag. It is written in differences, so that a constant stays
/// exact.
struct CatmullRom {
  template <class Point>
  static HWY_INLINE Vector at(const Point& point, Vector t) {
    const Vector here = point(1);
    const Vector rise = point(2) - here;
    const Vector rest = hn::Set(kFloats, 1) - t;
    const Vector sag = (hn::Set(kFloats, 0.5F) * t) * rest;
    return (here + t * rise) -
           sag * (rest * ((point(0) - here) + rise) + t * ((point(3) - here) - (rise + rise)));
  }
};

/// Fetches points where all lanes lie within `kLoads` vectors: a load and a permute beat a gather.
template <int kLoads>
struct NearPoints {
  const float* in;
  hn::Vec<Integers> offsets;

  HWY_INLINE Vector operator()(int k) const {
    const auto lanes = hn::IndicesFromVec(kFloats, offsets & hn::Set(kIntegers, kLanes - 1));
    const Vector low = hn::TableLookupLanes(hn::LoadU(kFloats, in + k), lanes);
    if constexpr (kLoads == 1) return low;
    const auto is_low = hn::RebindMask(kFloats, offsets < hn::Set(kIntegers, kLanes));
    return hn::IfThenElse(is_low, low,
                          hn::TableLookupLanes(hn::LoadU(kFloats, in + k + kLanes), lanes));
  }
};

struct FarPoints {
  const float* in;
  hn::Vec<Integers> offsets;

  HWY_INLINE Vector operator()(int k) const { return hn::GatherIndex(kFloats, in + k, offsets); }
};

template <class Curve, int kLoads>
HWY_INLINE void interpolate_near(const float* in, const std::int32_t* wholes,
                                 const float* fractions, int count, float* out) {
  for (int i = 0; i < count; i += kLanes) {
    const NearPoints<kLoads> points{
        in + wholes[i], hn::Load(kIntegers, wholes + i) - hn::Set(kIntegers, wholes[i])};
    hn::StoreU(Curve::at(points, hn::Load(kFloats, fractions + i)), kFloats, out + i);
  }
}

template <class Curve>
void interpolate(const float* in, const Stride& stride, int count, float* out) {
  constexpr std::int64_t kOne = std::int64_t{1} << 32;
  // In a pass of their own, as one long chain of dependent operations would stall the processor.
  HWY_ALIGN std::int32_t wholes[kMaxRun];
  HWY_ALIGN float fractions[kMaxRun];
  Positions positions(stride);
  for (int i = 0; i < count; i += kLanes, positions.advance()) {
    hn::Store(positions.whole(), kIntegers, wholes + i);
    hn::Store(to_fraction(positions.fraction()), kFloats, fractions + i);
  }
  const std::int64_t longest = std::max(stride.step, stride.after(count - 1).step);
  if (longest <= kOne) return interpolate_near<Curve, 1>(in, wholes, fractions, count, out);
  if (longest <= 2 * kOne) return interpolate_near<Curve, 2>(in, wholes, fractions, count, out);
  for (int i = 0; i < count; i += kLanes) {
    // Lanes past the last frame must not read past the input.
    const FarPoints points{
        in, hn::IfThenElseZero(hn::FirstN(kIntegers, count - i), hn::Load(kIntegers, wholes + i))};
    hn::StoreU(Curve::at(points, hn::Load(kFloats, fractions + i)), kFloats, out + i);
  }
}

/// A sinc's taps are summed in this many lanes, whatever the vector's width.
constexpr int kSumWidth = SincFilter::kTapMultiple;
using Sums = hn::CappedTag<float, kSumWidth>;
constexpr Sums kSums;
constexpr int kSumLanes = hn::MaxLanes(kSums);

/// Adds the upper four lanes to the lower, if there are eight, and stores the result.
template <class Tag>
HWY_INLINE void store_folded(Tag tag, hn::Vec<Tag> sums, float* out) {
#if HWY_TARGET != HWY_SCALAR
  if constexpr (hn::MaxLanes(Tag()) > 4) {
    const hn::Half<Tag> half;
    return hn::StoreU(hn::LowerHalf(half, sums) + hn::UpperHalf(half, sums), half, out);
  }
#endif
  hn::StoreU(sums, tag, out);
}

/// Four partial sums of one output frame, between a row of the filter and the next.
HWY_INLINE void convolve_row(const float* in, const float* row, int taps, float share, float* out) {
  constexpr int kVectors = kSumWidth / kSumLanes;
  hn::Vec<Sums> sums[kVectors];
  for (int v = 0; v < kVectors; ++v) {
    const auto first = hn::LoadU(kSums, in + v * kSumLanes);
    auto here = first * hn::LoadU(kSums, row + v * kSumLanes);
    auto next = first * hn::LoadU(kSums, row + taps + v * kSumLanes);
    for (int tap = kSumWidth + v * kSumLanes; tap < taps; tap += kSumWidth) {
      const auto samples = hn::LoadU(kSums, in + tap);
      here = here + samples * hn::LoadU(kSums, row + tap);
      next = next + samples * hn::LoadU(kSums, row + taps + tap);
    }
    sums[v] = here + hn::Set(kSums, share) * (next - here);
  }
  if constexpr (kVectors == 1) return store_folded(kSums, sums[0], out);
  for (int v = 0; v < kVectors / 2; ++v)
    store_folded(kSums, sums[v] + sums[v + kVectors / 2], out + v * kSumLanes);
}

void sinc(const float* in, const Stride& stride, const SincFilter& filter, int count, float* out) {
  HWY_ALIGN std::int32_t wholes[kMaxRun];
  HWY_ALIGN std::uint32_t rows[kMaxRun];
  HWY_ALIGN float shares[kMaxRun];
  Positions positions(stride);
  for (int i = 0; i < count; i += kLanes, positions.advance()) {
    const auto phase =
        hn::ShiftRightSame(hn::ShiftRight<1>(positions.fraction()), 31 - filter.phase_bits);
    hn::Store(positions.whole(), kIntegers, wholes + i);
    hn::Store(phase * hn::Set(kWords, filter.taps), kWords, rows + i);
    hn::Store(to_fraction(hn::ShiftLeftSame(positions.fraction(), filter.phase_bits)), kFloats,
              shares + i);
  }
  HWY_ALIGN float partial[4 * kMaxRun];
  const float* weights = filter.weights.data();
  if (const int taps = filter.taps;
      taps == SincBank::kBaseTaps) {  // unrolled, as most play with it
    for (int i = 0; i < count; ++i)
      convolve_row(in + wholes[i], weights + rows[i], SincBank::kBaseTaps, shares[i],
                   partial + 4 * i);
  } else {
    for (int i = 0; i < count; ++i)
      convolve_row(in + wholes[i], weights + rows[i], taps, shares[i], partial + 4 * i);
  }
  for (int i = count; i % kLanes != 0; ++i) std::fill_n(partial + 4 * i, 4, 0.0F);
  for (int i = 0; i < count; i += kLanes) {
    Vector sums[4];
    hn::LoadInterleaved4(kFloats, partial + 4 * i, sums[0], sums[1], sums[2], sums[3]);
    hn::StoreU((sums[0] + sums[2]) + (sums[1] + sums[3]), kFloats, out + i);
  }
}
