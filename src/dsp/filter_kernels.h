// A part of kernels.cpp, included once for each instruction set: filters that change as they play.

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
      const Vector samples = load_once(kFloats, past + v * kLanes);
      sums[v] = sums[v] + weight * samples;
      if (kChanges) old_sums[v] = old_sums[v] + old_weight * samples;
    }
  }
#pragma GCC unroll 4
  for (int v = 0; v < kBlock; ++v) {
    Vector sum = sums[v];
    if (kChanges) {
      const Vector share = hn::LoadU(kFloats, filter.shares + first + v * kLanes);
      sum = old_sums[v] + share * (sum - old_sums[v]);
    }
    hn::StoreU(hn::LoadU(kFloats, out + v * kLanes) + sum, kFloats, out + v * kLanes);
  }
}

template <bool kChanges>
HWY_INLINE void add_filtered_run(const float* in, const Crossfade filter, int count, float* out) {
  constexpr int kFrames = kBlock * kLanes;
  int first = 0;
  for (; first + kFrames <= count; first += kFrames)
    add_filtered_block<kChanges>(in, filter, first, out + first);
  if (first == count) return;
  HWY_ALIGN float partial[kFrames] = {};
  std::copy_n(out + first, count - first, partial);
  add_filtered_block<kChanges>(in, filter, first, partial);
  std::copy_n(partial, count - first, out + first);
}

void add_filtered(const float* in, const Crossfade& filter, int count, float* out) {
  if (filter.old_taps == filter.taps) return add_filtered_run<false>(in, filter, count, out);
  add_filtered_run<true>(in, filter, count, out);
}

using Eights = hn::CappedTag<float, kBlendMultiple>;
constexpr Eights kEights;

/// `Rows` is an array where their number is known, which keeps them in registers.
template <class Rows>
HWY_INLINE void blend(const Rows rows, const Recipe& recipe) {
  for (int part = 0; part < 4; ++part) {
    float* out = part < 2 ? recipe.scratch[part] : recipe.outs[part];
    const int count = recipe.counts[part];
    const std::ptrdiff_t first = part * recipe.part_size;
    for (std::ptrdiff_t i = 0; i < count; i += hn::MaxLanes(kEights)) {
      const auto term = [&](const Weighted& row) HWY_ATTR {
        return hn::Set(kEights, row.weight) * hn::LoadU(kEights, row.values + first + i);
      };
      auto sum = term(rows[0]);
      for (std::size_t row = 1; row < rows.size(); ++row) sum = sum + term(rows[row]);
      hn::StoreU(sum, kEights, out + i);
    }
  }
}

HWY_INLINE void shift(const float* in, const ShiftTaps& taps, int count, float* out) {
  const ShiftTaps weights = taps;  // which `out` cannot alias
  for (int i = 0; i < count; i += hn::MaxLanes(kEights)) {
    const auto term = [&](int k) HWY_ATTR {
      return hn::Set(kEights, weights[k]) * hn::LoadU(kEights, in + i - k);
    };
    hn::StoreU(
        ((term(0) + term(1)) + (term(2) + term(3))) + ((term(4) + term(5)) + (term(6) + term(7))),
        kEights, out + i);
  }
}

void make_filters(const Recipe& recipe) {
  const std::span<const Weighted> rows = recipe.rows;
  switch (rows.size()) {
    case 2: blend(std::array{rows[0], rows[1]}, recipe); break;
    case 3: blend(std::array{rows[0], rows[1], rows[2]}, recipe); break;
    default: blend(rows, recipe);
  }
  for (int part = 0; part < 2; ++part)
    shift(recipe.scratch[part], recipe.shifts[part], recipe.counts[part], recipe.outs[part]);
}
