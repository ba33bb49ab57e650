#pragma once

#include <cstdint>

namespace earshot::scene {

/// A source's `vary`: how each play differs from the source's own pitch and gain.
struct Variation {
  /// The least and the greatest factor that a play can draw. Both are above 0.
  struct Range {
    double low = 1;
    double high = 1;

    bool operator==(const Range&) const = default;
  };

  Range pitch;
  Range gain;
  std::uint64_t seed = 0;  ///< of these draws, and of those from a `one_of`

  [[nodiscard]] bool changes_plays() const { return pitch != Range{} || gain != Range{}; }
};

}  // namespace earshot::scene
