#pragma once

namespace earshot {

// These are std::min, std::max and std::clamp with their arguments passed by value. That compiles
// without a branch, so loops that use them vectorise.

template <class Number>
constexpr Number lesser(Number a, Number b) {
  return b < a ? b : a;
}

template <class Number>
constexpr Number greater(Number a, Number b) {
  return a < b ? b : a;
}

template <class Number>
constexpr Number bounded(Number value, Number low, Number high) {
  return lesser(greater(value, low), high);
}

}  // namespace earshot
