#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "al/attributes.h"
#include "fitting/curve.h"
#include "text/json_writer.h"

namespace earshot::fitting {

/// The settings of an OpenAL source that decide its gain over distance, with OpenAL's defaults.
struct Settings {
  acoustics::DistanceModel model;
  acoustics::Rolloff rolloff{.reference_distance = 1, .max_distance = al::kAny, .factor = 1};
  double gain = 1;

  [[nodiscard]] Curve curve(Limits limits) const { return {{model, rolloff}, gain, limits}; }

  /// Whether these settings rely on the unclamped linear model's cap on distance, which OpenAL Soft
  /// does not have.
  [[nodiscard]] bool needs_linear_cap() const {
    return model.law == acoustics::DistanceLaw::linear && !model.clamped && rolloff.factor > 0 &&
           rolloff.factor < 1;
  }
};

struct Fit {
  Settings settings;
  double worst_db = 0;  ///< the largest error of exactly these settings; not negative
  double worst_at = 0;  ///< the distance of that error
};

struct FitOptions {
  std::optional<acoustics::DistanceModel> model = {};  ///< if empty, every model is tried
  /// The settings that the user expects, such as the source's own. They are the result unless
  /// others fit better by more than `slack_db`. Even then the result keeps the preferred gain if it
  /// can.
  Settings preferred = {};
  /// Fits whose worst errors are this close, in dB, count as equal, and the plainest is chosen.
  double slack_db = 0.004;
};

/// The settings whose worst error in dB over the range is least, when both curves are clamped to
/// `curve.limits`. Ties are decided in this order: settings that do not need the linear cap, which
/// OpenAL Soft lacks; the preferred gain; few digits, and a clamped model.
Fit fit_curve(const Curve& curve, Range range, const FitOptions& options = {});

/// The same for one or more measured points, in any order. Nothing between the points counts.
Fit fit_points(std::span<const Point> points, Limits limits, const FitOptions& options = {});

/// Writes the object that is one line of `earshot fit --json`.
void write_json(std::string_view source, const Fit& fit, text::JsonWriter& json);

}  // namespace earshot::fitting
