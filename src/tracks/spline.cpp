#include "tracks/spline.h"

#include <optional>

namespace earshot::tracks {
namespace {

/// One equation of the tridiagonal system: coefficients for the slopes before, at and after a key,
/// and the right-hand side.
struct Row {
  double before = 0;
  double at = 0;
  double after = 0;
  Vec3 total;
};

/// The equation which says that the second derivative is the same on both sides of a key. At an end
/// of the spline, `previous` or `next` is null, and the equation makes the second derivative zero.
/// `arrive` and `leave` are the same key, except at the seam of a closed spline, where they are the
/// last key and the first.
Row smoothness(const Key* previous, const Key* arrive, const Key* leave, const Key* next) {
  Row row;
  if (previous != nullptr) {
    row.before = 1 / (arrive->time - previous->time);
    row.total = (arrive->value - previous->value) * (3 * row.before * row.before);
  }
  if (next != nullptr) {
    row.after = 1 / (next->time - leave->time);
    row.total = row.total + (next->value - leave->value) * (3 * row.after * row.after);
  }
  row.at = 2 * (row.before + row.after);
  return row;
}

/// Solves for all the slopes by the Thomas algorithm. If `end_slope` is given, it fixes the slope
/// at both ends.
std::vector<Vec3> solve(std::span<const Key> keys, const std::optional<Vec3>& end_slope) {
  const std::size_t last = keys.size() - 1;
  std::vector<Vec3> slopes(keys.size());
  std::vector<double> carried(keys.size());
  for (std::size_t i = 0; i <= last; ++i) {
    Row row = smoothness(i > 0 ? &keys[i - 1] : nullptr, &keys[i], &keys[i],
                         i < last ? &keys[i + 1] : nullptr);
    if (end_slope && (i == 0 || i == last)) row = {0, 1, 0, *end_slope};
    if (i > 0) {
      row.at -= row.before * carried[i - 1];
      row.total = row.total - slopes[i - 1] * row.before;
    }
    carried[i] = row.after / row.at;
    slopes[i] = row.total / row.at;
  }
  for (std::size_t i = last; i-- > 0;) slopes[i] = slopes[i] - slopes[i + 1] * carried[i];
  return slopes;
}

}  // namespace

std::vector<Vec3> spline_slopes(std::span<const Key> keys, bool closed) {
  if (keys.size() < 2) return std::vector<Vec3>(keys.size());
  if (!closed) return solve(keys, std::nullopt);
  // The seam is where the last key joins the first. Every slope is a linear function of the slope
  // there. Two trial solutions give that function: one with a slope of 0 at the seam, and one with
  // a slope of 1 and all values 0. The seam's own equation can then be solved for its slope.
  const std::size_t last = keys.size() - 1;
  const Row seam = smoothness(&keys[last - 1], &keys[last], keys.data(), &keys[1]);
  const auto imbalance = [&](std::span<const Key> trial, const Vec3& slope) {
    const std::vector<Vec3> slopes = solve(trial, slope);
    return slopes[last - 1] * seam.before + slope * seam.at + slopes[1] * seam.after;
  };
  std::vector<Key> flat(keys.begin(), keys.end());
  for (Key& key : flat) key.value = {};
  return solve(keys, (seam.total - imbalance(keys, {})) / imbalance(flat, {1, 0, 0}).x);
}

Motion hermite(const Key& from, const Vec3& from_slope, const Key& to, const Vec3& to_slope,
               double time) {
  const double span = to.time - from.time;
  const double t = (time - from.time) / span;
  const Vec3 chord = (to.value - from.value) / span;
  const Vec3 cubic_term = from_slope + to_slope - chord * 2;
  const Vec3 quadratic_term = chord - from_slope - cubic_term;
  return {from.value + (from_slope + (quadratic_term + cubic_term * t) * t) * (t * span),
          from_slope + (quadratic_term * 2 + cubic_term * (3 * t)) * t};
}

}  // namespace earshot::tracks
