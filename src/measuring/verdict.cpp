#include "measuring/verdict.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "measuring/statistics.h"
#include "text/words.h"

namespace earshot::measuring {
namespace {

/// A recording shows no value more exactly than this.
double four_digits(double value) {
  return text::parse_number(fmt::format("{:.4g}", value)).value_or(value);
}

fitting::Limits limits_of(const GainSettings& settings) {
  const double ceiling = std::clamp(settings.values[kMaxGain], 1e-6, 1e6);
  return {std::min(ceiling, 1.0) / 1000, ceiling};
}

/// A Deviation compares one reading with a Guess at the settings that the other engine used. A
/// Course has a source's place and settings over time. A reverberant source is compared on a
/// stand-in course with a gain of 1. This puts the places and gains of its real `course` into the
/// deviations.
void restore_course(const Course& course, std::vector<Deviation>& deviations) {
  for (Deviation& deviation : deviations) {
    deviation.place = course.place_at(deviation.step);
    const double gain = course.settings_at(deviation.step).gain_at(deviation.place);
    const double gain_db = std::max(power_db(gain * gain), -120.0);
    deviation.expected_db += gain_db;
    deviation.measured_db += gain_db;
  }
}

}  // namespace

Verdict::Verdict(const ExpectedSource& source, const Readings& readings,
                 const MeasureOptions& options)
    : source_(&source),
      readings_(&readings),
      options_(&options),
      comparison_(source.course, readings.all),
      explanations_(explain_at(std::nullopt)),
      guess_(explanations_.empty() ? Tuner(comparison_, std::nullopt).tune({}, {})
                                   : explanations_.front()) {}

bool Verdict::is_right_but_for_level() const {
  return !explanations_.empty() && guess_.changes.count() == 0;
}

/// Whether other settings can be tried on the source. They cannot if its expected sound already
/// includes its gains. Such a source has a stand-in course that is never played.
bool Verdict::can_name_settings() const { return source_->course.is_ever_played(); }

std::vector<Guess> Verdict::explain_at(std::optional<double> level_db) const {
  if (!can_name_settings()) return {};
  // However lax the user's limit is, changes explain a recording only if they come close.
  return explain(comparison_, {level_db, std::min(options_->within_db, kUsualWithinDb),
                               options_->renderer.execution.cancellation});
}

SourceResult Verdict::result_at(double level_db) const {
  SourceResult result;
  result.name = source_->name;
  result.can_name_settings = can_name_settings();
  result.is_reverberant = source_->reverberant_course.has_value();
  result.settings =
      (result.is_reverberant ? *source_->reverberant_course : source_->course).all_settings()[0];
  result.share_apart = readings_->share_apart;
  result.scatter_db = readings_->scatter_db;

  const bool is_own_level = level_db == guess_.level_db && !options_->is_absolute;
  result.explanations = is_own_level ? explanations_ : explain_at(level_db);
  const double lag = result.explanations.empty() ? guess_.lag : result.explanations.front().lag;
  Guess guess{{}, level_db, lag};
  result.lag_seconds = lag * kStepSeconds;
  result.deviations = comparison_.deviations(guess);
  if (result.is_reverberant) restore_course(*source_->reverberant_course, result.deviations);
  result.worst = worst_of(result.deviations);
  result.passes = std::abs(result.worst.error_db) <= options_->within_db;

  if (result.passes) result.explanations.clear();
  if (!result.explanations.empty()) guess = result.explanations.front();
  if (result.can_name_settings) result.fit = fit_of(result, guess);
  return result;
}

/// The OpenAL settings closest to the recording. If `guess` explains the recording, they are its
/// own settings, or a fit to its curve. If not, they are a fit to the readings, and are empty if no
/// reading can be used.
std::optional<fitting::Fit> Verdict::fit_of(const SourceResult& result, const Guess& guess) const {
  GainSettings settings = result.settings.with(guess.changes);
  for (const Setting setting : kAllSettings) {
    if (guess.changes.values[setting])
      settings.values[setting] = four_digits(settings.values[setting]);
  }
  const acoustics::Attenuation attenuation = settings.attenuation();
  const Deviation worst = worst_of(comparison_.deviations(guess));
  const fitting::Fit own{{settings.model, attenuation.rolloff, settings.values[kGain]},
                         std::abs(worst.error_db),
                         four_digits(worst.place.distance)};
  const bool is_explained = result.passes || !result.explanations.empty();
  if (is_explained && !settings.curve) return own;

  fitting::FitOptions options{.slack_db = 0.02};
  options.preferred.gain = own.settings.gain;
  if (!settings.curve) options.preferred = own.settings;
  const auto distance = [](const Deviation& deviation) { return deviation.place.distance; };
  const auto [nearest, furthest] = std::ranges::minmax(result.deviations, {}, distance);
  if (is_explained && distance(nearest) < distance(furthest)) {
    return fitting::fit_curve({attenuation, own.settings.gain, limits_of(settings)},
                              {distance(nearest), distance(furthest)}, options);
  }
  const std::vector<fitting::Point> points = points_of(guess);
  if (points.empty()) return std::nullopt;
  return fitting::fit_points(points, limits_of(settings), options);
}

/// The readings as gain over distance alone: those inside the inner cone, without any fade. A
/// doubtful reading is left out. So is one that is lost in noise and gives only an upper bound,
/// unless even that bound is too quiet.
std::vector<fitting::Point> Verdict::points_of(const Guess& guess) const {
  const Course& course = comparison_.course();
  const double first_gain = course.all_settings()[0].values[kGain];
  const std::vector<Deviation> deviations = comparison_.deviations(guess);
  std::vector<fitting::Point> points;
  for (std::size_t i = 0; i < deviations.size(); ++i) {
    const Deviation& deviation = deviations[i];
    const GainSettings& settings = course.settings_at(deviation.step);
    const bool is_too_quiet = deviation.error_db < -options_->within_db;
    const bool has_little_doubt = readings_->all[i].doubt_db < kUsualWithinDb;
    const bool is_sure = deviation.is_buried ? is_too_quiet : has_little_doubt;
    if (is_sure && settings.values[kGain] > 0 &&
        deviation.place.aperture <= settings.values[kConeInnerAngle]) {
      points.push_back(
          {deviation.place.distance, portable::decibels_to_gain(deviation.measured_db) *
                                         first_gain / settings.values[kGain]});
    }
  }
  return points;
}

}  // namespace earshot::measuring
