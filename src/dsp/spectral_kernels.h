// The kernels of partitioned convolution in blocks of 64 frames; see TickTransform. kernels.h
// describes each kernel, and kernels.cpp includes this file once for each instruction set.
// kernels.cpp also defines `hn`, the namespace of the SIMD library Highway; `Vector`, which has
// `kLanes` floats; and `pinned`, which keeps a value in a register.

void convolve_pair(const float* in, const std::array<const float*, 2>& taps, int count,
                   Planes out) {
  // FilteredBlock (filter_kernels.h) applies an old and a new filter in one pass, to kBlock vectors
  // of frames. Here those are the two channels' filters, and their sums are kept apart instead of
  // being crossfaded.
  const Convolution filter{in, nullptr, taps[0], taps[1], kMaxRun, 1};
  for (int first = 0; first < count; first += kBlock * kLanes) {
    const FilteredBlock<true> block(filter, first);
    HWY_ALIGN float sums[2][kBlock * kLanes];
#pragma GCC unroll 4
    for (int v = 0; v < kBlock; ++v) {
      hn::Store(block.old_sum(v), kFloats, sums[0] + v * kLanes);
      hn::Store(block.sum(v), kFloats, sums[1] + v * kLanes);
    }
    for (int side = 0; side < 2; ++side)
      add(sums[side], std::min(kBlock * kLanes, count - first), out[side] + first);
  }
}

void weigh_rows(std::span<const TickSpectrum> rows, const TickSpectrum& weights,
                TickSpectrum& out) {
  for (int first = 0; first < kMaxRun; first += kBlock * kLanes) {
    Vector real[kBlock];
    Vector imaginary[kBlock];
    for (int v = 0; v < kBlock; ++v) real[v] = imaginary[v] = hn::Zero(kFloats);
    for (std::size_t row = 0; row < rows.size(); ++row) {
#pragma GCC unroll 4
      for (int v = 0; v < kBlock; ++v) {
        const int lane = first + v * kLanes;
        real[v] = real[v] +
                  hn::Set(kFloats, weights.real[row]) * hn::Load(kFloats, &rows[row].real[lane]);
        imaginary[v] = imaginary[v] + hn::Set(kFloats, weights.imaginary[row]) *
                                          hn::Load(kFloats, &rows[row].imaginary[lane]);
      }
    }
#pragma GCC unroll 4
    for (int v = 0; v < kBlock; ++v) {
      hn::Store(real[v], kFloats, &out.real[first + v * kLanes]);
      hn::Store(imaginary[v], kFloats, &out.imaginary[first + v * kLanes]);
    }
  }
}

void add_products(std::span<const SpectralTerm> terms, SpectrumPair& sums) {
  constexpr int kTogether = 2;  // vectors at a time: their sums fit in any CPU's registers
  for (int first = 0; first < kMaxRun; first += kTogether * kLanes) {
    Vector real[2 * kTogether];
    Vector imaginary[2 * kTogether];
    // Calls `step` for each vector of each of the two filters, with the index of its sum, the
    // filter (`side`), and the vector's first bin (`lane`).
    const auto each = [first](const auto& step) HWY_ATTR {
#pragma GCC unroll 4
      for (int i = 0; i < 2 * kTogether; ++i) step(i, i % 2, first + i / 2 * kLanes);
    };
    each([&](int i, int side, int lane) HWY_ATTR {
      real[i] = hn::Load(kFloats, &sums[side].real[lane]);
      imaginary[i] = hn::Load(kFloats, &sums[side].imaginary[lane]);
    });
    for (const SpectralTerm& term : terms) {
      each([&](int i, int side, int lane) HWY_ATTR {
        // The complex product (a + bi)(c + di), of the signal's bin and the filter's.
        const Vector a = pinned(hn::Load(kFloats, &term.signal->real[lane]));
        const Vector b = pinned(hn::Load(kFloats, &term.signal->imaginary[lane]));
        const Vector c = pinned(hn::Load(kFloats, &(*term.filters)[side].real[lane]));
        const Vector d = pinned(hn::Load(kFloats, &(*term.filters)[side].imaginary[lane]));
        real[i] = real[i] + (a * c - b * d);
        imaginary[i] = imaginary[i] + (a * d + b * c);
      });
    }
    each([&](int i, int side, int lane) HWY_ATTR {
      hn::Store(real[i], kFloats, &sums[side].real[lane]);
      hn::Store(imaginary[i], kFloats, &sums[side].imaginary[lane]);
    });
  }
}
