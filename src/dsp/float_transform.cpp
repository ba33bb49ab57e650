// The transform splits a polynomial's remainder in two, level by level; see BlockTransform. While
// the remainders are long, a vector holds neighbouring coefficients of one. The last three levels
// have too few coefficients for that. So they work on tiles of eight remainders, which are
// transposed first, and a vector holds one coefficient of each.

#include "dsp/float_transform.h"

#include <algorithm>
#include <array>
#include <bit>

#include "math/portable.h"
#include "simd/vectorized.h"

namespace earshot::dsp {
namespace {

/// A tile has this many remainders, of this many coefficients each.
constexpr std::size_t kSide = 8;
constexpr std::size_t kTile = kSide * kSide;
/// A tile's table has the real and the imaginary parts of four roots for each remainder.
constexpr std::size_t kRootsOfTile = 8 * kSide;

struct Complex {
  float real;
  float imaginary;

  /// A factor's root times i is the root of its sibling in the tree.
  [[nodiscard]] Complex times_i() const { return {-imaginary, real}; }
};

/// Splits a pair of coefficients by a factor's `root` if `kSplits`, and otherwise joins them again.
template <bool kSplits>
EARSHOT_VECTOR_INLINE inline void butterfly(Complex root, Complex& low, Complex& high) {
  if constexpr (kSplits) {
    const Complex turned{high.real * root.real - high.imaginary * root.imaginary,
                         high.real * root.imaginary + high.imaginary * root.real};
    high = {low.real - turned.real, low.imaginary - turned.imaginary};
    low = {low.real + turned.real, low.imaginary + turned.imaginary};
  } else {
    const Complex gap{low.real - high.real, low.imaginary - high.imaginary};
    low = {low.real + high.real, low.imaginary + high.imaginary};
    high = {gap.real * root.real + gap.imaginary * root.imaginary,
            gap.imaginary * root.real - gap.real * root.imaginary};
  }
}

/// Two levels at once, on four coefficients. `child` is the root of the factor's first child.
template <bool kSplits>
EARSHOT_VECTOR_INLINE inline void two_levels(Complex root, Complex child, Complex& a, Complex& b,
                                             Complex& c, Complex& d) {
  if constexpr (kSplits) {
    butterfly<true>(root, a, c);
    butterfly<true>(root, b, d);
  }
  butterfly<kSplits>(child, a, b);
  butterfly<kSplits>(child.times_i(), c, d);
  if constexpr (!kSplits) {
    butterfly<false>(root, a, c);
    butterfly<false>(root, b, d);
  }
}

/// One level of a remainder whose halves each have `count` coefficients.
template <bool kSplits>
EARSHOT_VECTOR_INLINE inline void pass_halves(Complex root, std::size_t count,
                                              float* __restrict real_a, float* __restrict real_b,
                                              float* __restrict imaginary_a,
                                              float* __restrict imaginary_b) {
  for (std::size_t i = 0; i < count; ++i) {
    Complex a{real_a[i], imaginary_a[i]};
    Complex b{real_b[i], imaginary_b[i]};
    butterfly<kSplits>(root, a, b);
    real_a[i] = a.real, imaginary_a[i] = a.imaginary;
    real_b[i] = b.real, imaginary_b[i] = b.imaginary;
  }
}

/// Two levels of a remainder whose quarters each have `count` coefficients.
template <bool kSplits>
EARSHOT_VECTOR_INLINE inline void pass_quarters(Complex root, Complex child, std::size_t count,
                                                float* __restrict real_a, float* __restrict real_b,
                                                float* __restrict real_c, float* __restrict real_d,
                                                float* __restrict imaginary_a,
                                                float* __restrict imaginary_b,
                                                float* __restrict imaginary_c,
                                                float* __restrict imaginary_d) {
  for (std::size_t i = 0; i < count; ++i) {
    Complex a{real_a[i], imaginary_a[i]};
    Complex b{real_b[i], imaginary_b[i]};
    Complex c{real_c[i], imaginary_c[i]};
    Complex d{real_d[i], imaginary_d[i]};
    two_levels<kSplits>(root, child, a, b, c, d);
    real_a[i] = a.real, imaginary_a[i] = a.imaginary;
    real_b[i] = b.real, imaginary_b[i] = b.imaginary;
    real_c[i] = c.real, imaginary_c[i] = c.imaginary;
    real_d[i] = d.real, imaginary_d[i] = d.imaginary;
  }
}

/// The last three levels of a tile. Splitting reads the tile by rows and writes it by columns, and
/// joining does the reverse.
template <bool kSplits>
EARSHOT_VECTOR_INLINE inline void pass_tile(const float* __restrict roots, float* __restrict real,
                                            float* __restrict imaginary) {
  // GCC vectorises the loop only if it writes to arrays that nothing else can overlap.
  std::array<float, kTile> new_real;
  std::array<float, kTile> new_imaginary;
#pragma GCC unroll 1
  for (std::size_t row = 0; row < kSide; ++row) {
    const auto root = [&](std::size_t index) {
      return Complex{roots[2 * index * kSide + row], roots[(2 * index + 1) * kSide + row]};
    };
    std::array<Complex, kSide> x;
#pragma GCC unroll 8
    for (std::size_t i = 0; i < kSide; ++i) {
      const std::size_t from = kSplits ? row * kSide + i : i * kSide + row;
      x[i] = {real[from], imaginary[from]};
    }
    const auto halves = [&] {
#pragma GCC unroll 4
      for (std::size_t i = 0; i < 4; ++i) butterfly<kSplits>(root(0), x[i], x[i + 4]);
    };
    if constexpr (kSplits) halves();
    two_levels<kSplits>(root(1), root(2), x[0], x[1], x[2], x[3]);
    two_levels<kSplits>(root(1).times_i(), root(3), x[4], x[5], x[6], x[7]);
    if constexpr (!kSplits) halves();
#pragma GCC unroll 8
    for (std::size_t i = 0; i < kSide; ++i) {
      const std::size_t to = kSplits ? i * kSide + row : row * kSide + i;
      new_real[to] = x[i].real, new_imaginary[to] = x[i].imaginary;
    }
  }
  std::ranges::copy(new_real, real);
  std::ranges::copy(new_imaginary, imaginary);
}

/// All levels of the transform, from the first if `kSplits`, and otherwise from the last.
template <bool kSplits>
EARSHOT_VECTOR_INLINE inline void pass_all(std::size_t size, const float* root_real,
                                           const float* root_imaginary, const float* tile_roots,
                                           float* real) {
  float* const imaginary = real + size;
  const auto root = [&](std::size_t factor) {
    return Complex{root_real[factor], root_imaginary[factor]};
  };
  // The number of a level's first factor equals the count of its factors.
  const auto quarters = [&](std::size_t count) EARSHOT_VECTOR_INLINE {
    const std::size_t factors = size / (4 * count);
    for (std::size_t i = 0; i < factors; ++i) {
      float* const re = real + 4 * count * i;
      float* const im = imaginary + 4 * count * i;
      pass_quarters<kSplits>(root(factors + i), root(2 * (factors + i)), count, re, re + count,
                             re + 2 * count, re + 3 * count, im, im + count, im + 2 * count,
                             im + 3 * count);
    }
  };
  const auto tiles = [&]() EARSHOT_VECTOR_INLINE {
    for (std::size_t i = 0; i < size / kTile; ++i)
      pass_tile<kSplits>(tile_roots + i * kRootsOfTile, real + i * kTile, imaginary + i * kTile);
  };
  // Above the tiles, the levels go in pairs. If their number is odd, the first goes alone.
  const bool is_odd = std::countr_zero(size / kSide) % 2 == 1;
  const auto halves = [&]() EARSHOT_VECTOR_INLINE {
    pass_halves<kSplits>(root(1), size / 2, real, real + size / 2, imaginary, imaginary + size / 2);
  };
  const std::size_t longest = size / (is_odd ? 8 : 4);
  if constexpr (kSplits) {
    if (is_odd) halves();
    for (std::size_t count = longest; count > kSide; count /= 4) quarters(count);
    quarters(kSide);
    tiles();
  } else {
    tiles();
    quarters(kSide);
    for (std::size_t count = 4 * kSide; count <= longest; count *= 4) quarters(count);
    if (is_odd) halves();
  }
}

EARSHOT_VECTOR_INLINE inline void add_bin_products(std::size_t size, const float* __restrict a,
                                                   const float* __restrict b,
                                                   float* __restrict sum_real,
                                                   float* __restrict sum_imaginary) {
  for (std::size_t i = 0; i < size; ++i) {
    sum_real[i] += a[i] * b[i] - a[size + i] * b[size + i];
    sum_imaginary[i] += a[i] * b[size + i] + a[size + i] * b[i];
  }
}

/// The angle of a factor's root, in turns. Factor 1 has the root sqrt(i). An even factor's root is
/// the square root of its parent's, and an odd factor's is i times that.
double turns_of(std::size_t factor) {
  double turns = 0.125;
  for (std::size_t bit = std::bit_floor(factor) / 2; bit > 0; bit /= 2)
    turns = turns / 2 + ((factor & bit) != 0 ? 0.25 : 0);
  return turns;
}

/// The roots of the factors below `count`, whose angles follow from their parents' as in
/// `turns_of`.
std::vector<Complex> roots_below(std::size_t count) {
  std::vector<double> turns(count, 0.125);
  for (std::size_t factor = 2; factor < count; ++factor)
    turns[factor] = turns[factor / 2] / 2 + static_cast<double>(factor % 2) / 4;
  std::vector<Complex> roots(count);
  simd::vectorized([count, angles = turns.data(), out = roots.data()] {
    for (std::size_t i = 0; i < count; ++i) {
      const auto [sin, cos] = portable::sincos_turns(angles[i]);
      out[i] = {static_cast<float>(cos), static_cast<float>(sin)};
    }
  });
  return roots;
}

}  // namespace

FloatTransform::FloatTransform(std::size_t size)
    : size_(size),
      root_real_(size / kSide),
      root_imaginary_(size / kSide),
      tile_roots_(size / kTile * kRootsOfTile) {
  const std::vector<Complex> roots = roots_below(size);
  const auto store = [&](std::size_t factor, float& real, float& imaginary) {
    real = roots[factor].real;
    imaginary = roots[factor].imaginary;
  };
  const std::size_t rows = size / kSide;
  for (std::size_t factor = 1; factor < rows; ++factor)
    store(factor, root_real_[factor], root_imaginary_[factor]);
  for (std::size_t row = 0; row < rows; ++row) {
    const std::size_t factor = rows + row;
    float* place = &tile_roots_[row / kSide * kRootsOfTile + row % kSide];
    for (const std::size_t one : {factor, 2 * factor, 4 * factor, 4 * factor + 2}) {
      store(one, place[0], place[kSide]);
      place += 2 * kSide;
    }
  }
}

void FloatTransform::forward(float* values) const {
  simd::vectorized([&] {
    pass_all</*kSplits=*/true>(size_, root_real_.data(), root_imaginary_.data(), tile_roots_.data(),
                               values);
  });
}

void FloatTransform::inverse(float* values) const {
  simd::vectorized([&] {
    pass_all</*kSplits=*/false>(size_, root_real_.data(), root_imaginary_.data(),
                                tile_roots_.data(), values);
  });
}

void FloatTransform::add_product(const float* a, const float* b, float* sum) const {
  simd::vectorized([&] { add_bin_products(size_, a, b, sum, sum + size_); });
}

double FloatTransform::frequency_of(std::size_t bin) const {
  // The bin's place in the tree's order, before its tile was transposed.
  const std::size_t leaf = bin / kTile * kTile + bin % kSide * kSide + bin % kTile / kSide;
  // The bin is the polynomial's value at its parent's root, or for an odd leaf at minus that root.
  // A value at the angle `turns` is the Fourier transform at minus that frequency.
  const double turns = turns_of((size_ + leaf) / 2);
  return leaf % 2 == 0 ? -turns : 0.5 - turns;
}

}  // namespace earshot::dsp
