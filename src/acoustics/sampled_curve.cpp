#include "acoustics/sampled_curve.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

namespace earshot::acoustics {
namespace {

using CurvePoint = DistanceCurve::Point;

/// The curve's point at a distance. The distance is rounded to a float, as OpenAL takes it. A
/// formula that grows without bound is cut off at +80 dB.
CurvePoint point_on(const DistanceCurve& curve, double distance) {
  const double rounded = static_cast<float>(distance);
  return {rounded, std::min(curve.gain_at(rounded), 1e4)};
}

/// Whether a straight line between two points follows the curve. Three places are tried, because a
/// curve with a corner may cross the line at the middle.
bool is_straight(const DistanceCurve& curve, const CurvePoint& from, const CurvePoint& to) {
  constexpr double kTolerance = 3e-4;  // 0.0026 dB, which leaves room for the places not tried
  constexpr double kQuietest = 1e-5;   // below this gain, the error is not taken as a ratio
  const double span = to.distance - from.distance;
  return std::ranges::all_of(std::array{0.25, 0.5, 0.75}, [&](double share) {
    const CurvePoint exact = point_on(curve, from.distance + share * span);
    const double line = from.gain + (to.gain - from.gain) * (exact.distance - from.distance) / span;
    return std::abs(line - exact.gain) <= kTolerance * std::max(exact.gain, kQuietest);
  });
}

}  // namespace

DistanceCurve sampled(const DistanceCurve& curve) {
  // `ahead` has the points still to be reached, with the nearest last. At first these are the
  // curve's own points. An engine's formula has none, so it gets one at each power of two from
  // 2^-60 to 2^26. The next power would pass 1e8, the limit of the extension
  // AL_EARSHOT_distance_curve.
  std::vector<CurvePoint> ahead;
  for (auto point = curve.points.rbegin(); point != curve.points.rend(); ++point)
    ahead.push_back(point_on(curve, point->distance));
  for (int octave = 26; curve.engine && octave >= -60; --octave)
    ahead.push_back(point_on(curve, std::ldexp(1.0, octave)));
  DistanceCurve lines{{point_on(curve, 0)}};
  // Draw a line to the nearest point ahead. If the line strays from the curve, try the point half
  // way there first, for as long as floats allow.
  while (!ahead.empty()) {
    const CurvePoint from = lines.points.back();
    const CurvePoint to = ahead.back();
    const CurvePoint middle = point_on(curve, (from.distance + to.distance) / 2);
    const bool can_halve = from.distance < middle.distance && middle.distance < to.distance;
    if (can_halve && !is_straight(curve, from, to)) {
      ahead.push_back(middle);
    } else {
      lines.points.push_back(to);
      ahead.pop_back();
    }
  }
  return lines;
}

}  // namespace earshot::acoustics
