#include "tracks/limits.h"

#include <fmt/format.h>

#include <cmath>

#include "al/attributes.h"

namespace earshot::tracks {

double snapped_to_limit(double value) {
  constexpr double kHalfStep = 0x1p103;  // half the gap between the two largest floats
  // al::kAny is the largest float, which as the end of a range stands for "no limit".
  const double excess = std::abs(value) - al::kAny;
  return excess > 0 && excess < kHalfStep ? std::copysign(al::kAny, value) : value;
}

std::string describe_range(double min, double max) {
  if (min == al::kAboveZero) {
    return max >= al::kAny ? "more than 0" : fmt::format("more than 0 and at most {}", max);
  }
  if (min <= -al::kAny) return fmt::format("within {:.2g} of 0", max);
  if (max >= al::kAny) return fmt::format("{} or more", min);
  return fmt::format("from {} to {}", min, max);
}

}  // namespace earshot::tracks
