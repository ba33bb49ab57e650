// Works out the resamplers' read positions from a Stride, a vector of output frames at a time.
// kernels.cpp includes this file once for each instruction set. kernels.cpp also defines `hn`, the
// namespace of the SIMD library Highway, and `Vector`, which has `kLanes` floats. A Stride
// (kernels.h) gives the positions for a run of up to 64 output frames, in fixed point with 32
// fractional bits: a first position, a step, and the step's change in each frame (`slope`).

using Integers = hn::RebindToSigned<Floats>;
using Words = hn::RebindToUnsigned<Floats>;
constexpr Integers kIntegers;
constexpr Words kWords;

/// Converts 32 fractional bits to a float in [0, 1). It keeps the top 24, which a float holds
/// exactly.
HWY_INLINE Vector to_fraction(hn::Vec<Words> bits) {
  return hn::ConvertTo(kFloats, hn::BitCast(kIntegers, hn::ShiftRight<8>(bits))) *
         hn::Set(kFloats, 0x1p-24F);
}

/// Walks the low 32 bits of a stride's positions, a vector of frames at a time. The positions lie
/// on a parabola, so it steps by their first differences (`advance_`) and second differences
/// (`bend_`).
class LowBits {
 public:
  HWY_INLINE explicit LowBits(const Stride& stride) {
    const auto word = [](std::int64_t bits) {
      return hn::Set(kWords, static_cast<std::uint32_t>(bits));
    };
    const auto frames = hn::Iota(kWords, 0);
    const auto pairs = hn::ShiftRight<1>(frames * (frames - word(1)));
    bits_ = word(stride.position) + frames * word(stride.step) + pairs * word(stride.slope);
    advance_ = word(stride.after(kLanes).position - stride.position) +
               frames * word(stride.slope * kLanes);
    bend_ = word(stride.slope * kLanes * kLanes);
  }

  [[nodiscard]] HWY_INLINE hn::Vec<Words> bits() const { return bits_; }

  HWY_INLINE void advance() {
    bits_ = bits_ + advance_;
    advance_ = advance_ + bend_;
  }

 private:
  hn::Vec<Words> bits_;
  hn::Vec<Words> advance_;
  hn::Vec<Words> bend_;
};

/// Walks a run's positions, a vector of frames at a time, without 64-bit lanes. The fractions are
/// exact. The whole frames come from a rough position with 16 fractional bits, which is off by 1/30
/// frame at most: subtracting the exact fraction from it and rounding gives the right frame.
class Positions {
 public:
  HWY_INLINE explicit Positions(const Stride& stride)
      : fractions_(stride),
        rough_({(stride.position % Stride::kOne + Stride::kOne / 2) >> 16, stride.step >> 16,
                stride.slope >> 16}) {}

  /// The whole frames of the positions, counted from `Stride::frame()`.
  [[nodiscard]] HWY_INLINE hn::Vec<Integers> whole() const {
    return hn::BitCast(kIntegers,
                       hn::ShiftRight<16>(rough_.bits() - hn::ShiftRight<16>(fraction())));
  }
  [[nodiscard]] HWY_INLINE hn::Vec<Words> fraction() const { return fractions_.bits(); }

  HWY_INLINE void advance() {
    fractions_.advance();
    rough_.advance();
  }

 private:
  LowBits fractions_;
  LowBits rough_;
};
