// FIR filters whose taps change while they play: convolution with a crossfade, and the blending of
// stored filters into new taps. kernels.cpp includes this file once for each instruction set.
// kernels.cpp also defines `hn`, the namespace of the SIMD library Highway; `Vector`, which has
// `kLanes` floats; and `pinned`, which keeps a value in a register. kernels.h describes Convolution
// and Recipe.

/// The vectors of frames in a block. With four, the sums of both the old and the new filter stay in
/// registers.
constexpr int kBlock = 4;

/// Consecutive taps are laid out in tiles of 4 rows and 8 columns, and summed column by column.
/// Down a column the input moves by whole vectors, so most of the samples are in registers already.
constexpr int kTileRows = 4;
constexpr int kTileColumns = 8;

/// Filters one block of frames, from the frame `first` on, in its constructor. It applies the new
/// taps and, if `kChanges`, the old taps too.
template <bool kChanges>
class FilteredBlock {
 public:
  HWY_INLINE FilteredBlock(const Convolution& filter, int first) : filter_(filter) {
    const float* in = filter.in + first;
    for (int v = 0; v < kBlock; ++v) old_sums_[v] = sums_[v] = hn::Zero(kFloats);
    constexpr int kTile = kTileRows * kTileColumns;
    std::ptrdiff_t tap = 0;
    // Tiles need taps that are one frame apart. The second loop takes the taps that no tile covers.
    for (; filter.spacing == 1 && tap + kTile <= filter.count; tap += kTile) {
#pragma GCC unroll 1
      for (int column = 0; column < kTileColumns; ++column)
        add_column(in - tap - column, tap + column);
    }
#pragma GCC unroll 4
    for (in -= tap; tap < filter.count; ++tap, in -= filter.spacing) {
      load(in, kBlock);
      add_tap(tap);
    }
  }

  /// Adds the block to `out`. `shares` has the weight of the new taps against the old, at each
  /// frame.
  HWY_INLINE void add_to(float* out, const float* shares) const {
#pragma GCC unroll 4
    for (int v = 0; v < kBlock; ++v) {
      Vector sum = sums_[v];
      if (kChanges) {
        const Vector share = hn::LoadU(kFloats, shares + v * kLanes);
        sum = old_sums_[v] + share * (sum - old_sums_[v]);
      }
      hn::StoreU(hn::LoadU(kFloats, out + v * kLanes) + sum, kFloats, out + v * kLanes);
    }
  }

  [[nodiscard]] HWY_INLINE Vector old_sum(int v) const { return old_sums_[v]; }
  [[nodiscard]] HWY_INLINE Vector sum(int v) const { return sums_[v]; }

 private:
  /// Moves `samples_` back to the input at `in`. Only the first `fresh` vectors are loaded from
  /// memory. The others are in `samples_` already, and move up by `fresh` places.
  HWY_INLINE void load(const float* in, int fresh) {
#pragma GCC unroll 4
    for (int v = kBlock - 1; v >= 0; --v)
      samples_[v] = v < fresh ? pinned(hn::LoadU(kFloats, in + v * kLanes)) : samples_[v - fresh];
  }

  HWY_INLINE void add_products(float tap, Vector* sums) {
    const Vector weight = hn::Set(kFloats, tap);
#pragma GCC unroll 4
    for (int v = kBlock - 1; v >= 0; --v) sums[v] = pinned(sums[v] + weight * samples_[v]);
  }

  HWY_INLINE void add_tap(std::ptrdiff_t tap) {
    add_products(filter_.taps[tap], sums_);
    if (kChanges) add_products(filter_.old_taps[tap], old_sums_);
  }

  /// `add_column` for vectors of 16 lanes. There the input moves by one whole vector every two
  /// rows. So rows 2 and 3 reuse the samples of rows 0 and 1, which `kept` holds.
  HWY_INLINE void add_wide_column(const float* in, std::ptrdiff_t tap) {
    Vector kept[2][kBlock];
#pragma GCC unroll 4
    for (int row = 0; row < kTileRows; ++row) {
#pragma GCC unroll 4
      for (int v = 0; v < kBlock && row >= 2; ++v) samples_[v] = kept[row % 2][v];
      load(in - row * kTileColumns, row < 2 ? kBlock : 1);
#pragma GCC unroll 4
      for (int v = 0; v < kBlock; ++v) kept[row % 2][v] = samples_[v];
      add_tap(tap + row * kTileColumns);
    }
  }

  /// Adds the products of one column of a tile: the tap `tap`, and every eighth tap after it.
  HWY_INLINE void add_column(const float* in, std::ptrdiff_t tap) {
    if constexpr (kLanes == 2 * kTileColumns) return add_wide_column(in, tap);
    constexpr int kFresh = kTileColumns % kLanes == 0 ? kTileColumns / kLanes : kBlock;
#pragma GCC unroll 4
    for (int row = 0; row < kTileRows; ++row) {
      load(in - row * kTileColumns, row == 0 ? kBlock : kFresh);
      add_tap(tap + row * kTileColumns);
    }
  }

  const Convolution& filter_;
  Vector samples_[kBlock];
  Vector old_sums_[kBlock];
  Vector sums_[kBlock];
};

HWY_INLINE void add_block(const Convolution& filter, int first, const float* shares, float* out) {
  if (filter.old_taps == filter.taps)
    return FilteredBlock<false>(filter, first).add_to(out, shares);
  FilteredBlock<true>(filter, first).add_to(out, shares + first);
}

/// As `add_block`, for the last `count` frames when they do not fill a block.
HWY_NOINLINE void add_partial_block(const Convolution& filter, int first, const float* shares,
                                    int count) {
  HWY_ALIGN float partial[kBlock * kLanes] = {};
  std::copy_n(filter.out + first, count, partial);
  add_block(filter, first, shares, partial);
  std::copy_n(partial, count, filter.out + first);
}

void convolve(std::span<const Convolution> filters, const float* shares, int count) {
  for (const Convolution& filter : filters) {
    int first = 0;
    for (; first + kBlock * kLanes <= count; first += kBlock * kLanes)
      add_block(filter, first, shares, filter.out + first);
    if (first < count) add_partial_block(filter, first, shares, count - first);
  }
}

/// Blending works on vectors of at most eight taps.
using Eights = hn::CappedTag<float, kBlendMultiple>;
constexpr Eights kEights;

constexpr int kEightLanes = hn::MaxLanes(kEights);

/// Where a part of a recipe's output begins. Parts 0 to 3 are the four filters that it makes, and
/// parts 4 and 5 are scratch space.
HWY_INLINE float* part_of(const Recipe& recipe, int part) {
  return recipe.out + Recipe::offset(part, recipe.part_size);
}

/// Stores `taps(i)` for `count` taps rounded up to kBlendMultiple, and then Recipe::kMargin zeros.
template <class Taps>
HWY_INLINE void store_taps(const Taps& taps, std::ptrdiff_t count, float* out) {
  std::ptrdiff_t i = 0;
  for (; i < count; i += kEightLanes) hn::StoreU(taps(i), kEights, out + i);
  for (int zero = 0; zero < Recipe::kMargin; zero += kEightLanes)
    hn::StoreU(hn::Zero(kEights), kEights, out + i + zero);
}

/// Makes each of a recipe's four filters as a weighted sum of its rows, which are stored filters.
/// Filters 0 and 1 go to the scratch parts 4 and 5, for `shift` to read. `Rows` is an array when
/// the number of rows is known, which keeps them in registers.
template <class Rows>
HWY_INLINE void blend(const Rows rows, const Recipe& recipe) {
  for (int part = 0; part < 4; ++part) {
    const std::ptrdiff_t first = part * recipe.part_size;
    const auto taps = [&](std::ptrdiff_t i) HWY_ATTR {
      const auto term = [&](const Weighted& row) HWY_ATTR {
        return hn::Set(kEights, row.weight) * hn::LoadU(kEights, row.values + first + i);
      };
      auto sum = term(rows[0]);
      for (std::size_t row = 1; row < rows.size(); ++row) sum = sum + term(rows[row]);
      return sum;
    };
    store_taps(taps, recipe.counts[part], part_of(recipe, part < 2 ? part + 4 : part));
  }
}

/// Applies a recipe's fractional delay to the blended filter `part`, which is 0 or 1.
HWY_INLINE void shift(const Recipe& recipe, int part) {
  const ShiftTaps weights = recipe.shifts[part];  // a copy, which no store can alias
  const float* in = part_of(recipe, part + 4);
  const auto taps = [&](std::ptrdiff_t i) HWY_ATTR {
    const auto term = [&](int k) HWY_ATTR {
      return hn::Set(kEights, weights[k]) * hn::LoadU(kEights, in + i - k);
    };
    return ((term(0) + term(1)) + (term(2) + term(3))) +
           ((term(4) + term(5)) + (term(6) + term(7)));
  };
  store_taps(taps, recipe.counts[part], part_of(recipe, part));
}

HWY_FLATTEN void make_filters(std::span<const Recipe> recipes) {
  for (const Recipe& recipe : recipes) {
    const auto& rows = recipe.rows;
    switch (recipe.row_count) {
      case 2: blend(std::array{rows[0], rows[1]}, recipe); break;
      case 3: blend(std::array{rows[0], rows[1], rows[2]}, recipe); break;
      default: blend(std::span(rows).first(recipe.row_count), recipe);
    }
  }
  // The shifts come after all the blends, because a load that spans two recent stores has to wait
  // for both.
  for (const Recipe& recipe : recipes) {
    for (int part = 0; part < 2; ++part) shift(recipe, part);
  }
}
