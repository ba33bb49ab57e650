#pragma once

#include <limits>

#include "math/min_max.h"

namespace earshot {

/// The least and the greatest of some numbers.
struct Extent {
  double least = std::numeric_limits<double>::infinity();
  double most = -std::numeric_limits<double>::infinity();

  [[nodiscard]] bool is_empty() const { return least > most; }

  void include(double number) { include({number, number}); }
  void include(const Extent& other) {
    least = lesser(least, other.least);
    most = greater(most, other.most);
  }
};

}  // namespace earshot
