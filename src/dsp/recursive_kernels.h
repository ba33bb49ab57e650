// Runs recursive (IIR) filters in the block form of BlockFilter (kernels.h), whose rows say what
// each of 16 input frames and 16 state variables adds to the output and to the next state.
// kernels.cpp includes this file once for each instruction set. kernels.cpp also defines `hn`, the
// namespace of the SIMD library Highway; `Vector`, which has `kLanes` floats; and `pinned`, which
// keeps a value in a register.

/// Sums 16 rows, each multiplied by its weight, and returns one vector of the sum, from the index
/// `lane` on. `part` is the member of Row to sum. Even and odd rows are summed apart, because in a
/// single sum each addition would wait for the one before.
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
