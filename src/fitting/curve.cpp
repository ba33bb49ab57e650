#include "fitting/curve.h"

#include <cmath>
#include <iterator>

#include "fitting/rounding.h"
#include "math/portable.h"

namespace earshot::fitting {
namespace {

/// The ratio of the larger of two gains to the smaller.
double ratio_of(double a, double b) { return a > b ? a / b : b / a; }

/// Whether two distances are so close that a change of gain between them is a jump.
bool is_one_place(double near, double far) {
  return far - near <= 1e-10 * far || far <= kLeastDistance;
}

/// An even grid over the range, and the distances at which the attenuation may turn or jump. From
/// each of these to the next, a curve is taken to only rise or only fall.
std::vector<double> landmarks_of(const acoustics::Attenuation& attenuation, Range range) {
  std::vector<double> distances{range.from, range.to};
  const auto divide = [&](double from, double to, int parts) {
    for (int i = 1; i < parts; ++i) distances.push_back(from + (to - from) * i / parts);
  };
  divide(range.from, range.to, 128);
  if (const acoustics::DistanceCurve* drawn = attenuation.curve) {
    const bool is_spline = drawn->interpolation == acoustics::DistanceCurve::Interpolation::spline;
    const bool is_step = drawn->interpolation == acoustics::DistanceCurve::Interpolation::step;
    // A spline may turn between its points. The more points it has, the less room it has for that.
    const int parts = std::max(4, 4096 / static_cast<int>(drawn->points.size() + 1));
    double previous = range.from;
    for (const auto& point : drawn->points) {
      if (is_spline) divide(previous, point.distance, parts);
      // The gain jumps at each point of a stepped curve, and wherever two points have one distance.
      // There, the distance just before the point is needed too.
      if (is_step || point.distance == previous) distances.push_back(point.distance * (1 - 1e-12));
      distances.push_back(point.distance);
      previous = point.distance;
    }
  } else {
    const auto& [reference, max, factor] = attenuation.rolloff;
    // The unclamped inverse model jumps from 1 to infinity where its denominator passes 0.
    if (factor > 1) distances.push_back(reference * (1 - 1 / factor + 1e-12));
    distances.insert(distances.end(), {reference, max, kLeastDistance});
  }
  std::erase_if(distances, [&](double at) { return at < range.from || at > range.to; });
  // A merge sort suits distances that are nearly in order already.
  std::ranges::stable_sort(distances);
  distances.erase(std::unique(distances.begin(), distances.end()), distances.end());
  return distances;
}

/// Appends points up to `end`, so that no two neighbours differ by more than `most_ratio`.
void sample_up_to(const Curve& curve, Point end, double most_ratio, std::vector<Point>& points) {
  const Point start = points.back();
  if (ratio_of(start.gain, end.gain) <= most_ratio || is_one_place(start.distance, end.distance))
    return points.push_back(end);
  const double middle = (start.distance + end.distance) / 2;
  sample_up_to(curve, {middle, curve.gain_at(middle)}, most_ratio, points);
  sample_up_to(curve, end, most_ratio, points);
}

/// Finds the largest ratio between two curves, by branch and bound. Over a stretch in which neither
/// curve turns, the gains at the ends bound the ratio. A stretch is halved for as long as that
/// bound is above the largest ratio yet seen.
class WorstSearch {
 public:
  struct Gains {
    double distance;
    double first;
    double other;
  };

  WorstSearch(const Curve& first, const Curve& other) : first_(first), other_(other) {}

  Gains visit(double distance) {
    const Gains gains{distance, first_.gain_at(distance), other_.gain_at(distance)};
    const double ratio = ratio_of(gains.first, gains.other);
    // The margin keeps rounding errors from choosing among equal differences.
    if (ratio > ratio_ * (1 + 1e-12)) {
      ratio_ = ratio;
      distance_ = distance;
    }
    return gains;
  }

  void search(const Gains& near, const Gains& far) {
    constexpr double kPrecision = 1.0001;  // 0.0009 dB
    const double bound = std::max(ratio_of(near.first, far.other), ratio_of(far.first, near.other));
    if (bound <= ratio_ * kPrecision || is_one_place(near.distance, far.distance)) return;
    const Gains middle = visit((near.distance + far.distance) / 2);
    search(near, middle);
    search(middle, far);
  }

  [[nodiscard]] double distance() const { return distance_; }

 private:
  const Curve& first_;
  const Curve& other_;
  double ratio_ = 0;
  double distance_ = 0;
};

}  // namespace

std::vector<Point> sample(const Curve& curve, Range range) {
  std::vector<Point> landmarks;
  double travel_db = 0;
  for (const double distance : landmarks_of(curve.attenuation, range)) {
    const double gain = curve.gain_at(distance);
    if (!landmarks.empty())
      travel_db += portable::gain_to_decibels(ratio_of(gain, landmarks.back().gain));
    landmarks.push_back({distance, gain});
  }
  // A noisy curve gets points that are further apart, which bounds their number.
  const double most_ratio = portable::decibels_to_gain(std::max(0.2, travel_db / 2000));
  std::vector<Point> points{landmarks.front()};
  for (std::size_t i = 1; i < landmarks.size(); ++i)
    sample_up_to(curve, landmarks[i], most_ratio, points);
  return points;
}

double difference_db(const Curve& first, const Curve& other, double distance) {
  return portable::gain_to_decibels(other.gain_at(distance) / first.gain_at(distance));
}

Difference worst_difference(const Curve& first, const Curve& other, Range range) {
  if (first.attenuation == other.attenuation && first.gain == other.gain &&
      first.limits == other.limits)
    return {0, range.from};
  std::vector<double> distances;
  std::ranges::set_union(landmarks_of(first.attenuation, range),
                         landmarks_of(other.attenuation, range), std::back_inserter(distances));
  WorstSearch worst(first, other);
  std::vector<WorstSearch::Gains> gains;
  gains.reserve(distances.size());
  for (const double distance : distances) gains.push_back(worst.visit(distance));
  for (std::size_t i = 1; i < gains.size(); ++i) worst.search(gains[i - 1], gains[i]);

  const double db = difference_db(first, other, worst.distance());
  // Prefer the roundest distance that shows the same difference.
  for (const double distance : roundings_of(worst.distance())) {
    const double there = difference_db(first, other, distance);
    if (distance >= range.from && distance <= range.to && std::abs(there - db) < 1e-4)
      return {there, distance};
  }
  return {db, worst.distance()};
}

}  // namespace earshot::fitting
