#pragma once

#include <array>

#include "math/min_max.h"
#include "math/vec3.h"

namespace earshot {

/// Control values, such as positions and gains, are worked out at instants that usually lie a tick
/// (64 frames) apart. Loops that vectorise handle up to this many instants at once. The value at an
/// instant never depends on which other instants are handled with it.
inline constexpr int kMaxInstants = 32;

/// One number for each of several instants. It is not initialised: its user keeps a count, and sets
/// only that many elements.
template <class Number>
using Series = std::array<Number, kMaxInstants>;

/// The values at the beginnings of `count` consecutive ticks, given the value `first` at the
/// beginning of the first tick and the value at the end of each.
template <class Number>
Series<Number> beginnings(Number first, const Series<Number>& ends, int count) {
  Series<Number> values;
  values[0] = first;
  for (int i = 1; i < count; ++i) values[i] = ends[i - 1];
  return values;
}

/// The change in a value over each of `count` consecutive ticks. The arguments are as for
/// `beginnings`.
template <class Number>
Series<Number> changes(Number first, const Series<Number>& ends, int count) {
  Series<Number> values;
  values[0] = ends[0] - first;
  for (int i = 1; i < count; ++i) values[i] = ends[i] - ends[i - 1];
  return values;
}

/// A vector for each of several instants. Each coordinate has its own array, so that loops
/// vectorise.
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

/// A Motion for each of several instants.
struct MotionSeries {
  Vec3Series value;
  Vec3Series rate;

  [[nodiscard]] Motion operator[](int i) const { return {value[i], rate[i]}; }
  void set(int i, const Motion& motion) {
    value.set(i, motion.value);
    rate.set(i, motion.rate);
  }
};

}  // namespace earshot
