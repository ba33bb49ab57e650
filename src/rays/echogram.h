#pragma once

#include <array>
#include <cmath>
#include <vector>

#include "math/octaves.h"

namespace earshot::rays {

/// A float for each octave, padded with zeros to the width of a vector.
using Bands = std::array<float, 8>;
static_assert(kOctaves <= std::tuple_size_v<Bands>);

/// The sound that arrives at a receiver over some time, in each octave. Its directions are kept as
/// moments: sums over the arrivals of the energy times a coordinate, or times its square. The
/// coordinates are those of the unit vector, in the world, that points to where the sound is from.
struct Arrivals {
  /// Against that of a direct sound which has gain 1 at distance 1. Air absorption is left out.
  Bands energy;
  std::array<Bands, 3> first;   ///< of x, y and z
  std::array<Bands, 2> second;  ///< of x and y; that of z is the rest of the energy

  /// Adds `other` times `factor`.
  void add(const Arrivals& other, float factor) {
    const auto add_bands = [factor](Bands& sum, const Bands& term) {
      for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += term[i] * factor;
    };
    add_bands(energy, other.energy);
    for (int axis = 0; axis < 3; ++axis) add_bands(first[axis], other.first[axis]);
    for (int axis = 0; axis < 2; ++axis) add_bands(second[axis], other.second[axis]);
  }
};

/// The energy that reaches one receiver, by octave, time and direction. Time is measured as a
/// detour: how much further than the direct sound a sound has travelled. It is cut into bins, which
/// widen as the sound gets smoother.
class Echogram {
 public:
  /// The bin of a detour that is given in mean free paths, with a fraction for the place in the
  /// bin. The first bin is an eighth of a mean free path wide.
  template <class Number>
  static Number bin_of(Number detour) {
    return std::sqrt(detour * 128 + 64) - 8;
  }

  Echogram(std::vector<Arrivals> bins, double mean_free_path);

  // From here on, detours are in the scene's units.

  [[nodiscard]] int bins() const { return static_cast<int>(beyond_.size()) - 1; }
  /// The bin that holds a detour, which may lie past the last.
  [[nodiscard]] int bin_at(double detour) const { return static_cast<int>(place_of(detour)); }
  /// The detour at which a bin begins.
  [[nodiscard]] double start_of(int bin) const {
    return (bin + 16.0) * bin / 128 * mean_free_path_;
  }
  /// The energy in a bin, as the mean of the octaves. It is 0 past the last bin.
  [[nodiscard]] double mean_energy(int bin) const;

  /// What arrives between two detours.
  [[nodiscard]] Arrivals between(double from, double to) const;

 private:
  [[nodiscard]] double place_of(double detour) const;

  /// For each bin, the sum of it and all later bins, and then one entry of zeros.
  std::vector<Arrivals> beyond_;
  double mean_free_path_;
};

}  // namespace earshot::rays
