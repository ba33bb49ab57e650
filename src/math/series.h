#pragma once

#include <array>

#include "math/vec3.h"

namespace earshot {

/// Control values are worked out for up to this many instants at once, in loops that vectorise.
/// No instant's value depends on which others are with it.
inline constexpr int kMaxInstants = 32;

/// Not initialised: only as many are set as there are instants.
template <class Number>
using Series = std::array<Number, kMaxInstants>;

/// The values at the beginnings of `count` ticks, from those at their ends.
template <class Number>
Series<Number> beginnings(Number first, const Series<Number>& ends, int count) {
  Series<Number> values;
  values[0] = first;
  for (int i = 1; i < count; ++i) values[i] = ends[i - 1];
  return values;
}

/// The changes over those ticks.
template <class Number>
Series<Number> changes(Number first, const Series<Number>& ends, int count) {
  Series<Number> values;
  values[0] = ends[0] - first;
  for (int i = 1; i < count; ++i) values[i] = ends[i] - ends[i - 1];
  return values;
}

struct Vec3Series {
  Series<double> x;
  Series<double> y;
  Series<double> z;

  [[nodiscard]] Vec3 operator[](int i) const { return {x[i], y[i], z[i]}; }
  void set(int i, const Vec3& value) {
    x[i] = value.x;
    y[i] = value.y;
    z[i] = value.z;
  }
};

struct MotionSeries {
  Vec3Series value;
  Vec3Series rate;

  [[nodiscard]] Motion operator[](int i) const { return {value[i], rate[i]}; }
  void set(int i, const Motion& motion) {
    value.set(i, motion.value);
    rate.set(i, motion.rate);
  }
};

/// As std::min and std::max, but by value, which compiles without a branch.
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
