#include "tracks/curve_keys.h"

#include "tracks/spline.h"

namespace earshot::tracks {

al::Setting curve_through(std::span<const Key> keys, KeyInterpolation interpolation, bool in_db) {
  acoustics::DistanceCurve curve{.interpolation = interpolation, .in_db = in_db};
  for (const Key& key : keys) curve.points.push_back({key.time, key.value.x});
  // A separate spline is fitted to each run of keys between jumps.
  for (std::size_t first = 0, end = 1;
       interpolation == KeyInterpolation::spline && end <= keys.size(); ++end) {
    if (end < keys.size() && keys[end].time - keys[end - 1].time >= kSameTime) continue;
    for (const Vec3& slope : spline_slopes(keys.subspan(first, end - first), /*closed=*/false))
      curve.points[first++].slope = slope.x;
  }
  return al::Setting(std::make_shared<al::CurveValue>(std::move(curve)));
}

}  // namespace earshot::tracks
