#include "tracks/curve_keys.h"

#include "tracks/spline.h"

namespace earshot::tracks {
namespace {

/// Gives each point of the curve its slope. Two keys at one distance make a jump, which a spline
/// must not smooth over, so the keys on each side of a jump get a spline of their own.
void set_spline_slopes(std::span<const Key> keys, acoustics::DistanceCurve& curve) {
  for (std::size_t first = 0, end = 0; first < keys.size(); first = end) {
    end = first + 1;
    while (end < keys.size() && keys[end].time - keys[end - 1].time >= kSameTime) ++end;
    const auto slopes = spline_slopes(keys.subspan(first, end - first), /*closed=*/false);
    for (std::size_t i = 0; i < slopes.size(); ++i) curve.points[first + i].slope = slopes[i].x;
  }
}

}  // namespace

al::Setting curve_through(std::span<const Key> keys, KeyInterpolation interpolation, bool in_db) {
  acoustics::DistanceCurve curve{.interpolation = interpolation, .in_db = in_db};
  for (const Key& key : keys) curve.points.push_back({key.time, key.value.x});
  if (interpolation == KeyInterpolation::spline) set_spline_slopes(keys, curve);
  return al::Setting(std::make_shared<al::CurveValue>(std::move(curve)));
}

}  // namespace earshot::tracks
