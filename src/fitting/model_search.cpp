#include "fitting/model_search.h"

#include <algorithm>
#include <cmath>

#include "math/portable.h"

namespace earshot::fitting {
namespace {

using acoustics::DistanceLaw;

/// The inverse and exponent laws do not attenuate if the reference distance is 0.
constexpr double kLeastReference = 1e-9;

/// A band of gains has a loud edge and a quiet edge. Each edge is moved sideways by this share of
/// its distance, in the direction that makes the band harder to meet. Otherwise an absurdly steep
/// line would pass between two points that have the same distance and different gains.
constexpr double kSidewaysShare = 1e-9;

}  // namespace

ModelSearch::ModelSearch(acoustics::DistanceModel model, std::span<const Point> points,
                         Limits limits)
    : model_(model), points_(points), limits_(limits) {
  places_.reserve(points.size());
  for (const Point& point : points) places_.push_back({x_of(point.distance), y_of(point.gain)});
}

double ModelSearch::x_of(double distance) const {
  if (model_.law != DistanceLaw::exponent) return distance;
  return portable::log(std::max(distance, kLeastDistance));
}

double ModelSearch::y_of(double gain) const {
  if (model_.law == DistanceLaw::exponent) return -portable::log(gain);
  return model_.law == DistanceLaw::inverse ? 1 / gain : -gain;
}

std::optional<ModelSearch::Result> ModelSearch::closest(const Fixed& fixed, double most_db) const {
  constexpr double kPrecisionDb = 1e-4;
  std::optional<Settings> best = within(fixed, most_db);
  if (!best) return std::nullopt;
  for (double too_little_db = 0; most_db - too_little_db > kPrecisionDb;) {
    const double middle_db = (too_little_db + most_db) / 2;
    if (const std::optional<Settings> settings = within(fixed, middle_db)) {
      best = settings;
      most_db = middle_db;
    } else {
      too_little_db = middle_db;
    }
  }
  return Result{*best, most_db};
}

/// Some settings whose error is at most `error_db` at every point, if there are any.
std::optional<Settings> ModelSearch::within(const Fixed& fixed, double error_db) const {
  const double ratio = portable::decibels_to_gain(error_db);
  const auto [quietest, loudest] = std::ranges::minmax(points_, {}, &Point::gain);
  // A clamped model is level at `gain` up to the reference distance, and at `last_gain` beyond the
  // maximum distance. The first is made as quiet, and the second as loud, as the error allows. The
  // level parts then meet as many bands as they can, and the line has to meet only the rest.
  const double gain = fixed.gain.value_or(loudest.gain / ratio);
  if (model_.clamped && gain < loudest.gain / ratio) return std::nullopt;
  std::optional<double> last_gain;
  if (!fixed.never_levels_off && (model_.clamped || model_.law == DistanceLaw::linear))
    last_gain = quietest.gain * ratio;
  const double top = model_.clamped ? std::min(gain, limits_.ceiling) : limits_.ceiling;
  const double bottom = std::max(last_gain.value_or(0), limits_.floor);

  // Multiplying a gain by `ratio` adds `y_change` to y on logarithmic axes, and multiplies y by
  // `y_change` on the others.
  const bool is_logarithmic = model_.law == DistanceLaw::exponent;
  const double y_change = is_logarithmic ? y_of(ratio) : std::abs(y_of(ratio));
  // An edge beyond `top` or `bottom` is left out, since the model's gain never gets there.
  std::vector<Place> loud_edges;
  std::vector<Place> quiet_edges;
  for (std::size_t i = 0; i < points_.size(); ++i) {
    const auto [x, y] = places_[i];
    const double margin = is_logarithmic ? kSidewaysShare : kSidewaysShare * x;
    if (points_[i].gain * ratio < top)
      loud_edges.push_back({x - margin, is_logarithmic ? y + y_change : y * y_change});
    if (points_[i].gain / ratio > bottom)
      quiet_edges.push_back({x + margin, is_logarithmic ? y - y_change : y / y_change});
  }
  // The line has the source's gain at the reference distance, which cannot be negative.
  const double nearest = model_.law == DistanceLaw::linear ? 0 : kLeastReference;
  if (fixed.reference_distance.value_or(nearest) < nearest) return std::nullopt;
  quiet_edges.push_back({x_of(fixed.reference_distance.value_or(nearest)), y_of(gain)});
  if (fixed.reference_distance) loud_edges.push_back(quiet_edges.back());
  const std::optional<Line> line = line_between(loud_edges, quiet_edges);
  if (!line || line->slope == 0) return std::nullopt;
  return settings_of(*line, fixed, gain, last_gain);
}

/// The least steep line that passes on or above every loud edge, and on or below every quiet edge.
/// Its slope is never negative. Each round takes the pair of edges that the slope so far misses
/// most, and raises the slope to suit that pair. It is Newton's method on a convex function.
std::optional<ModelSearch::Line> ModelSearch::line_between(std::span<const Place> loud_edges,
                                                           std::span<const Place> quiet_edges) {
  if (loud_edges.empty()) return std::nullopt;
  for (double slope = 0;;) {
    const auto intercept = [slope](const Place& place) { return place.y - slope * place.x; };
    const Place low = std::ranges::max(loud_edges, {}, intercept);
    const Place high = std::ranges::min(quiet_edges, {}, intercept);
    if (intercept(low) <= intercept(high)) return Line{intercept(high), slope};
    if (low.x <= high.x) return std::nullopt;
    const double steeper = (low.y - high.y) / (low.x - high.x);
    if (steeper <= slope) return Line{intercept(high), slope};  // missed only by a rounding error
    slope = steeper;
  }
}

/// The settings that follow `line` from `gain` down to `last_gain`, or without end.
Settings ModelSearch::settings_of(Line line, const Fixed& fixed, double gain,
                                  std::optional<double> last_gain) const {
  const auto distance_of = [&](double its_gain) {
    const double x = (y_of(its_gain) - line.intercept) / line.slope;
    return std::clamp(model_.law == DistanceLaw::exponent ? portable::exp(x) : x, 0.0, al::kAny);
  };
  const double reference = fixed.reference_distance.value_or(distance_of(gain));
  if (model_.law == DistanceLaw::linear) {
    const double end = last_gain.value_or(0);
    return {model_, {reference, distance_of(end), 1 - end / gain}, gain};
  }
  const double factor =
      model_.law == DistanceLaw::inverse ? line.slope * reference * gain : line.slope;
  return {model_, {reference, last_gain ? distance_of(*last_gain) : al::kAny, factor}, gain};
}

}  // namespace earshot::fitting
