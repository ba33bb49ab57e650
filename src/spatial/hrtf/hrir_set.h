#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "math/vec3.h"

namespace earshot::spatial {

/// A response begins where this share of its energy has passed.
inline constexpr double kOnsetShare = 0.03;
/// What is played, from the set's earliest onset. Anything later is a room.
inline constexpr double kLongestResponseSeconds = 0.05;

/// Head-related impulse responses, as they were measured.
struct HrirSet {
  struct Response {
    std::vector<float> samples;
    double delay = 0;  ///< frames before the first sample
  };

  int rate = 0;
  std::vector<Vec3> directions;  ///< distinct, of length 1
  std::vector<std::array<Response, 2>>
      responses;  ///< of the left and right ear, for each direction

  /// The index of the direction nearest to straight ahead.
  [[nodiscard]] int ahead() const {
    return static_cast<int>(std::ranges::min_element(directions, {}, &Vec3::z) -
                            directions.begin());
  }
};

}  // namespace earshot::spatial
