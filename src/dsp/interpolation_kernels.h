// The linear and cubic resamplers. kernels.cpp includes this file once for each instruction set.
// Each lane of a vector makes one output frame from a few input frames, its "points". kernels.cpp
// defines `hn`, the namespace of the SIMD library Highway, and `Vector`, which has `kLanes` floats.
// A run is up to 64 output frames. Its Stride (kernels.h) gives their read positions, and the step
// from each position to the next.

/// Linear interpolation. `point(k)` gives the k-th input frame that each lane needs, and `t` is the
/// fractional part of each lane's read position.
struct Line {
  static constexpr int kPoints = 2;

  template <class Point>
  static HWY_INLINE Vector at(const Point& point, Vector t) {
    const Vector here = point(0);
    return here + t * (point(1) - here);
  }
};

/// Cubic interpolation, with the arguments of Line. The formula uses differences between points, so
/// that a constant signal stays exact.
struct CatmullRom {
  static constexpr int kPoints = 4;

  template <class Point>
  static HWY_INLINE Vector at(const Point& point, Vector t) {
    // `behind`, `next` and `beyond` are the weights of the points 0, 2 and 3. The first and the
    // last are negative, and are held without their sign.
    const Vector rest = hn::Set(kFloats, 1) - t;
    const Vector sag = (hn::Set(kFloats, 0.5F) * t) * rest;
    const Vector behind = sag * rest;
    const Vector beyond = sag * t;
    const Vector next = (t + (beyond + beyond)) - behind;
    const Vector here = point(1);
    return (here + next * (point(2) - here)) -
           (behind * (point(0) - here) + beyond * (point(3) - here));
  }
};

/// Fetches points when those of all lanes lie within `kLoads` vectors of `in`. A load and a
/// permutation are faster than a gather.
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

/// Fetches points from any offsets, with a gather.
struct FarPoints {
  const float* in;
  hn::Vec<Integers> offsets;

  HWY_INLINE Vector operator()(int k) const { return hn::GatherIndex(kFloats, in + k, offsets); }
};

/// Resamples a run whose step is so near to 1 that the lanes of a vector read consecutive frames,
/// except that the later lanes may slip by one frame: back if `kSlip` is -1, and ahead if it is 1.
/// A lane has slipped if its fraction has wrapped round.
template <class Curve, int kSlip>
HWY_INLINE void interpolate_slipping(const float* in, Stride stride, int count, float* out) {
  // The fractional part of each lane's read position.
  LowBits fractions(stride);
  stride.position %= Stride::kOne;
  for (int i = 0; i < count; i += kLanes, fractions.advance(), stride = stride.after(kLanes)) {
    const float* first = in + stride.frame() + std::min(kSlip, 0);
    // One load more than the curve has points, for the lanes that have slipped.
    Vector loads[Curve::kPoints + 1];
    for (int k = 0; k <= Curve::kPoints; ++k) loads[k] = pinned(hn::LoadU(kFloats, first + k));
    const Vector t = to_fraction(fractions.bits());
    const Vector first_t = hn::Set(kFloats, hn::GetLane(t));
    const auto point = [&](int k) HWY_ATTR {
      return kSlip < 0 ? hn::IfThenElse(t > first_t, loads[k], loads[k + 1])
                       : hn::IfThenElse(t < first_t, loads[k + 1], loads[k]);
    };
    hn::StoreU(Curve::at(point, t), kFloats, out + i);
  }
}

/// Resamples a run with any steps, of which `longest` is the largest.
template <class Curve>
HWY_INLINE void interpolate_freely(const float* in, const Stride& stride, std::int64_t longest,
                                   int count, float* out) {
  // The positions are found in a pass of their own, because one long chain of dependent operations
  // would stall the processor.
  HWY_ALIGN std::int32_t wholes[kMaxRun];
  Positions positions(stride);
  for (int i = 0; i < count; i += kLanes, positions.advance()) {
    hn::Store(positions.whole(), kIntegers, wholes + i);
    // `out` holds the fractions until the second pass replaces them with samples.
    hn::StoreU(to_fraction(positions.fraction()), kFloats, out + i);
  }
  for (int i = 0; i < count; i += kLanes) {
    const auto frames = hn::Load(kIntegers, wholes + i);
    const auto offsets = frames - hn::Set(kIntegers, wholes[i]);
    const Vector t = hn::LoadU(kFloats, out + i);
    if (longest <= Stride::kOne) {
      hn::StoreU(Curve::at(NearPoints<1>{in + wholes[i], offsets}, t), kFloats, out + i);
    } else if (longest <= 2 * Stride::kOne) {
      hn::StoreU(Curve::at(NearPoints<2>{in + wholes[i], offsets}, t), kFloats, out + i);
    } else {
      // Lanes past the last frame must not read past the input.
      const FarPoints points{in, hn::IfThenElseZero(hn::FirstN(kIntegers, count - i), frames)};
      hn::StoreU(Curve::at(points, t), kFloats, out + i);
    }
  }
}

/// Kernels::linear and Kernels::cubic. The ways of fetching points differ only in speed.
template <class Curve>
void interpolate(const float* in, const Stride* strides, int count, float* out) {
  constexpr std::int64_t kOne = Stride::kOne;
  // While the step is within this of 1, the lanes of a vector slip by one frame at most.
  constexpr std::int64_t kMostSlip = kOne / kLanes;
  const std::int64_t origin = strides->frame();
  for (; count > 0; count -= kMaxRun, out += kMaxRun, ++strides) {
    const float* from = in + (strides->frame() - origin);
    const int frames = std::min(kMaxRun, count);
    const auto [shortest, longest] = std::minmax({strides->step, strides->after(frames - 1).step});
    if (longest <= kOne && shortest >= kOne - kMostSlip) {
      interpolate_slipping<Curve, -1>(from, *strides, frames, out);
    } else if (shortest >= kOne && longest <= kOne + kMostSlip) {
      interpolate_slipping<Curve, 1>(from, *strides, frames, out);
    } else {
      interpolate_freely<Curve>(from, *strides, longest, frames, out);
    }
  }
}
