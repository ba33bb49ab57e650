// Gain ramps, sums, and the repair of samples that are not finite. kernels.h describes each kernel,
// and kernels.cpp includes this file once for each instruction set. kernels.cpp also defines `hn`,
// the namespace of the SIMD library Highway, and `Vector`, which has `kLanes` floats.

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

/// As `apply_ramp`, for a whole run at a constant gain.
template <bool kAdd>
HWY_INLINE void apply_gain(const float* in, float gain, float* out) {
  for (int i = 0; i < kMaxRun; i += kLanes) {
    const Vector scaled = hn::LoadU(kFloats, in + i) * hn::Set(kFloats, gain);
    hn::StoreU(kAdd ? hn::LoadU(kFloats, out + i) + scaled : scaled, kFloats, out + i);
  }
}

/// Kernels::add_scaled if `kAdd`, and otherwise Kernels::scale. Each run of kMaxRun frames has its
/// own ramp. The run's first frame gets that ramp's gain at `index`.
template <bool kAdd>
void apply_ramps(const float* in, const Ramp* ramps, int index, int count, float* out) {
  for (int i = 0; i < count; i += kMaxRun, ++ramps) {
    if (ramps->is_silent()) {
      if (!kAdd) std::fill_n(out + i, std::min(kMaxRun, count - i), 0.0F);
      continue;
    }
    if (count - i >= kMaxRun && ramps->slope == 0 && ramps->curve == 0) {
      apply_gain<kAdd>(in + i, ramps->start, out + i);
    } else if (index == 0 && count - i >= kMaxRun) {  // unrolled, with constant indices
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

/// Replaces NaN by 0, and an infinity by the largest float of its sign. Returns how many samples
/// changed.
int make_finite(float* samples, int count) {
  const Vector largest = hn::Set(kFloats, std::numeric_limits<float>::max());
  std::size_t changed = 0;
  for (int i = 0; i < count; i += kLanes) {
    const Vector values = hn::LoadU(kFloats, samples + i);
    changed += hn::CountTrue(kFloats, hn::Not(hn::Abs(values) <= largest));
    hn::StoreU(hn::Clamp(hn::IfThenElseZero(values == values, values), hn::Neg(largest), largest),
               kFloats, samples + i);  // NOLINT(misc-redundant-expression): NaN differs from itself
  }
  return static_cast<int>(changed);
}
