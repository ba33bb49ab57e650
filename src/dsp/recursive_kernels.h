// Runs recursive (IIR) filters in the block form of BlockFilter. kernels.cpp includes this file
// once for each instruction set.

/// One vector, from the index `lane` on, of the weighted sum of the member `part` of 16 rows. The
/// sum has two chains, because a single chain would wait for each addition.
template <class Part>
HWY_INLINE Vector weighted_rows(const BlockFilter::Row* rows, Part part, const float* weights,
                                int lane) {
  const auto term = [&](int row) HWY_ATTR {
    return hn::Set(kFloats, weights[row]) * hn::Load(kFloats, (rows[row].*part).data() + lane);
  };
  Vector even = term(0);
  Vector odd = term(1);
#pragma GCC unroll 8
  for (int row = 2; row < kMaxLanes; row += 2) {
    even = pinned(even + term(row));
    odd = pinned(odd + term(row + 1));
  }
  return even + odd;
}

void filter_blocks(const BlockFilter& filter, const float* in, int blocks, float* state,
                   float* out) {
  // A state that is inaudibly small is set to zero before it can become a denormal, and so is a
  // state that is not finite.
  const Vector least = hn::Set(kFloats, 1e-24F);
  const Vector most = hn::Set(kFloats, std::numeric_limits<float>::max());
  for (int block = 0; block < blocks; ++block, in += kMaxLanes, out += kMaxLanes) {
    Vector outs[kMaxLanes / kLanes];
    Vector nexts[kMaxLanes / kLanes];
    for (int v = 0; v < kMaxLanes / kLanes; ++v) {
      const auto sum = [&](auto part) HWY_ATTR {
        return weighted_rows(filter.of_input.data(), part, in, v * kLanes) +
               weighted_rows(filter.of_state.data(), part, state, v * kLanes);
      };
      nexts[v] = sum(&BlockFilter::Row::next_state);
      outs[v] = sum(&BlockFilter::Row::out);
    }
    for (int v = 0; v < kMaxLanes / kLanes; ++v) {
      const Vector size = hn::Abs(nexts[v]);
      hn::StoreU(hn::IfThenElseZero(hn::And(size > least, size <= most), nexts[v]), kFloats,
                 state + v * kLanes);
      hn::StoreU(outs[v], kFloats, out + v * kLanes);
    }
  }
}
