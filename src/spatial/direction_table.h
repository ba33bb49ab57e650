#pragma once

#include <vector>

#include "math/float_vec3.h"
#include "spatial/output_format.h"

namespace earshot::spatial {

/// How each channel of a layout responds to a plane wave, by direction and frequency. It is coarse
/// and quick to read, for making reverberation out of very many such waves. The layout is not one
/// of microphones.
///
/// Directions are cut into cells on the faces of a cube, 9 to 16 degrees wide.
class DirectionTable {
 public:
  struct Gain {
    float real;
    float imaginary;
  };

  explicit DirectionTable(const OutputFormat& format);

  /// The cell of a direction in the listener's coordinates.
  static int cell_of(FloatVec3 direction) {
    const auto [x, y, z] = direction;
    const float most = greater(std::abs(x), greater(std::abs(y), std::abs(z)));
    const int axis = std::abs(x) == most ? 0 : std::abs(y) == most ? 1 : 2;
    const float scale = 0.5F * kSide / (most + 1e-20F);
    const auto step = [scale](float across) {
      return bounded(static_cast<int>(across * scale + 0.5F * kSide), 0, kSide - 1);
    };
    const int face = 2 * axis + ((axis == 0 ? x : axis == 1 ? y : z) > 0 ? 1 : 0);
    return (face * kSide + step(axis == 0   ? y
                                : axis == 1 ? z
                                            : x)) *
               kSide +
           step(axis == 0   ? z
                : axis == 1 ? x
                            : y);
  }

  /// Where the gains for a frequency begin; see `gain`.
  [[nodiscard]] int row_at(double hertz) const;

  /// The complex gain of a channel. `place` is a row plus a cell.
  [[nodiscard]] Gain gain(int place, int channel) const {
    return gains_[place * channels_ + channel];
  }

 private:
  static constexpr int kSide = 7;  ///< it is odd, so that each axis is the centre of a cell
  static constexpr int kCells = 6 * kSide * kSide;

  static Vec3 centre_of(int cell);
  void tabulate_ears(const HrirSet& set);

  int channels_;
  double hertz_per_row_ = 0;  ///< 0 if one row serves for all frequencies
  std::vector<Gain> gains_;
};

}  // namespace earshot::spatial
