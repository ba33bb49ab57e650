// A fit has two stages. The first finds the least worst error that any model has at some points of
// the curve. The second spends a little slack on settings that are pleasant to read and to type.

#include "fitting/fit.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <tuple>

#include "fitting/model_search.h"
#include "fitting/rounding.h"
#include "math/portable.h"
#include "scene/names.h"

namespace earshot::fitting {
namespace {

using acoustics::DistanceLaw;
using acoustics::DistanceModel;

/// The values to try for one setting, in order: `favourites`, and then the roundings of `value`.
std::vector<double> choices(std::initializer_list<double> favourites, double value) {
  std::vector<double> values = roundings_of(value);
  values.insert(values.begin(), favourites);
  return values;
}

/// Chooses the plainest settings among those that are within an allowed error at some points.
class PlainChoice {
 public:
  PlainChoice(std::span<const Point> points, Limits limits, double allowed_db,
              double preferred_gain)
      : points_(points),
        limits_(limits),
        allowed_db_(allowed_db),
        preferred_gain_(preferred_gain) {}

  [[nodiscard]] bool fits(const Settings& settings) const {
    const double ratio = portable::decibels_to_gain(allowed_db_);
    const Curve curve = settings.curve(limits_);
    // Wrong settings most often show at the far end.
    return std::all_of(points_.rbegin(), points_.rend(), [&](const Point& point) {
      const double gain = curve.gain_at(point.distance);
      return gain <= point.gain * ratio && point.gain <= gain * ratio;
    });
  }

  /// Settings that do not attenuate, with a gain close to `gain`.
  [[nodiscard]] Settings constant(DistanceModel model, double gain) const {
    Settings settings{model};
    if (model.law != DistanceLaw::none) settings.rolloff.factor = 0;
    for (const double choice : choices({preferred_gain_}, gain)) {
      settings.gain = choice;
      if (fits(settings)) break;
    }
    return settings;
  }

  /// Rounds the gain, then the reference distance, and then the rest. After each of the first two,
  /// the search moves the settings that are still free to make up for the rounding.
  [[nodiscard]] Settings rounded(const ModelSearch& search, const Settings& exact) const {
    // Close to the listener, an unclamped formula may be undefined, and the source then has its own
    // gain. A gain at the ceiling hides that jump, so it is a favourite for such a model.
    const std::vector<double> gains =
        exact.model.clamped ? choices({preferred_gain_, 1}, exact.gain)
                            : choices({preferred_gain_, 1, limits_.ceiling}, exact.gain);
    for (const double gain : gains) {
      for (const bool never_levels_off : {true, false}) {
        const auto free = search.closest({gain, {}, never_levels_off}, allowed_db_);
        if (!free) continue;
        for (const double reference : choices({}, free->settings.rolloff.reference_distance)) {
          const auto rest = search.closest({gain, reference, never_levels_off}, allowed_db_);
          if (!rest || !fits(rest->settings)) continue;
          return with_round_rolloff(rest->settings);
        }
      }
    }
    return exact;
  }

  /// A key to sort by, which puts the plainest of the settings that fit first.
  [[nodiscard]] auto rank(const Settings& settings) const {
    constexpr std::size_t kUnclampedCost = 4;  // characters
    const auto& [reference, max, factor] = settings.rolloff;
    const std::size_t length =
        fmt::formatted_size("{}{}{}{}", settings.gain, reference, max < al::kAny ? max : 0, factor);
    return std::tuple(!fits(settings), settings.needs_linear_cap(),
                      settings.gain != preferred_gain_,
                      length + (settings.model.clamped ? 0 : kUnclampedCost));
  }

 private:
  [[nodiscard]] Settings with_round_rolloff(const Settings& exact) const {
    const std::vector<double> factors = choices({1}, exact.rolloff.factor);
    const std::vector<double> maxima = roundings_of(exact.rolloff.max_distance);
    // Pairs are tried roughly in order of their total number of digits.
    for (std::size_t sum = 0; sum < factors.size() + maxima.size(); ++sum) {
      for (std::size_t i = 0; i <= sum && i < factors.size(); ++i) {
        if (sum - i >= maxima.size()) continue;
        Settings settings = exact;
        settings.rolloff.factor = factors[i];
        settings.rolloff.max_distance = maxima[sum - i];
        if (fits(settings)) return settings;
      }
    }
    return exact;
  }

  std::span<const Point> points_;
  Limits limits_;
  double allowed_db_;
  double preferred_gain_;
};

struct Choice {
  Settings settings;
  double allowed_db;  ///< the least worst error at the points, plus the slack
};

/// `points` are in order of distance, with gains between the limits.
Choice choose_settings(std::span<const Point> points, Limits limits, const FitOptions& options) {
  const auto [quietest, loudest] = std::ranges::minmax(points, {}, &Point::gain);
  // The error of the best constant gain, which any model can reach with a rolloff factor of 0.
  const double constant_db = portable::gain_to_decibels(loudest.gain / quietest.gain) / 2;
  double least_db = constant_db;
  std::vector<std::pair<ModelSearch, ModelSearch::Result>> results;
  for (const auto& [name, model] : scene::kModels) {
    if (model.law == DistanceLaw::none || options.model.value_or(model) != model) continue;
    ModelSearch search(model, points, limits);
    // A model counts only if it is within the slack of the best so far, and beats a constant.
    const double most_db = std::min(least_db + options.slack_db, constant_db * (1 - 1e-6));
    if (const auto result = search.closest({}, most_db)) {
      least_db = std::min(least_db, result->worst_db);
      results.emplace_back(std::move(search), *result);
    }
  }
  const double allowed_db = least_db + options.slack_db;
  const Settings& preferred = options.preferred;
  const PlainChoice plain(points, limits, allowed_db, preferred.gain);
  // Settings that need the linear cap are given back only to a user who asked for that model.
  const bool may_prefer =
      options.model ? *options.model == preferred.model : !preferred.needs_linear_cap();
  if (may_prefer && plain.fits(preferred)) return {preferred, allowed_db};
  if (constant_db <= allowed_db) {
    const double gain = std::sqrt(loudest.gain * quietest.gain);
    return {plain.constant(options.model.value_or(DistanceModel{}), gain), allowed_db};
  }
  std::vector<Settings> equally_good;
  for (const auto& [search, result] : results) {
    if (result.worst_db <= allowed_db)
      equally_good.push_back(plain.rounded(search, result.settings));
  }
  const auto rank = [&](const Settings& settings) { return plain.rank(settings); };
  return {std::ranges::min(equally_good, {}, rank), allowed_db};
}

/// Drops the points that add little to a fit, of which a long CSV file has many. A model's gain
/// never rises with distance. So its worst error can lie at only two kinds of point: one that is
/// quieter than all nearer points, or one that is louder than all further points. One pass from
/// each end keeps those.
std::vector<Point> thinned(std::vector<Point> points) {
  constexpr std::size_t kFewPoints = 1500;
  constexpr double kLeastRatio = 1.005;  // 0.04 dB
  if (points.size() <= kFewPoints) return points;
  std::vector<bool> is_kept(points.size());
  double quietest = INFINITY;
  double loudest = 0;
  for (std::size_t near = 0, far = points.size() - 1; near < points.size(); ++near, --far) {
    if (points[near].gain * kLeastRatio < quietest) {
      quietest = points[near].gain;
      is_kept[near] = true;
    }
    if (points[far].gain > loudest * kLeastRatio) {
      loudest = points[far].gain;
      is_kept[far] = true;
    }
  }
  std::vector<Point> kept;
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (is_kept[i]) kept.push_back(points[i]);
  }
  return kept;
}

/// Adds a point at `distance`, and more between the points on either side.
void sample_around(const Curve& curve, double distance, std::vector<Point>& points) {
  constexpr int kParts = 16;
  const auto after =
      std::ranges::upper_bound(points.begin(), points.end() - 1, distance, {}, &Point::distance);
  const double from = std::prev(after)->distance;
  const double to = after->distance;
  points.push_back({distance, curve.gain_at(distance)});
  for (int i = 1; i < kParts; ++i) {
    const double between = from + (to - from) * i / kParts;
    points.push_back({between, curve.gain_at(between)});
  }
  std::ranges::stable_sort(points, {}, &Point::distance);
}

}  // namespace

Fit fit_curve(const Curve& curve, Range range, const FitOptions& options) {
  constexpr int kMostRounds = 24;
  constexpr double kCloseEnoughDb = 0.001;
  std::vector<Point> points = thinned(sample(curve, range));
  // If the curve stays level beyond the range, the fit should too, so a point is added far out.
  // That costs a clamped model nothing within the range, but would bend an unclamped one.
  const Point far_out{100 * range.to, points.back().gain};
  const bool stays_level = curve.gain_at(2 * range.to) == far_out.gain &&
                           curve.gain_at(far_out.distance) == far_out.gain;
  const bool may_be_clamped = !options.model || options.model->clamped;
  if (stays_level && may_be_clamped) points.push_back(far_out);
  // The worst error may lie between the points. If so, more points are put there for another round.
  std::optional<Fit> best;
  for (int round = 0; round < kMostRounds; ++round) {
    const auto [settings, allowed_db] = choose_settings(points, curve.limits, options);
    const Difference worst = worst_difference(curve, settings.curve(curve.limits), range);
    const Fit fit{settings, std::abs(worst.db), worst.distance};
    if (fit.worst_db <= allowed_db + kCloseEnoughDb) return fit;
    if (!best || fit.worst_db < best->worst_db) best = fit;
    sample_around(curve, worst.distance, points);
  }
  return *best;
}

Fit fit_points(std::span<const Point> points, Limits limits, const FitOptions& options) {
  std::vector<Point> clamped(points.begin(), points.end());
  for (Point& point : clamped) point.gain = limits.clamp(point.gain);
  std::ranges::stable_sort(clamped, {}, &Point::distance);
  Fit fit{choose_settings(clamped, limits, options).settings, 0, clamped.front().distance};
  const Curve fitted = fit.settings.curve(limits);
  for (const auto& [distance, gain] : clamped) {
    const double error_db = std::abs(portable::gain_to_decibels(fitted.gain_at(distance) / gain));
    if (error_db > fit.worst_db) fit = {fit.settings, error_db, distance};
  }
  return fit;
}

void write_json(std::string_view source, const Fit& fit, text::JsonWriter& json) {
  const auto& [model, rolloff, gain] = fit.settings;
  json.begin_object().member("source", source);
  json.member("distance_model", text::name_in(scene::kModels, model));
  json.member("reference_distance", rolloff.reference_distance);
  json.member("max_distance", rolloff.max_distance);
  json.member("rolloff_factor", rolloff.factor).member("gain", gain);
  json.key("worst_db").fixed(fit.worst_db, 4).member("worst_at", fit.worst_at).end();
}

}  // namespace earshot::fitting
