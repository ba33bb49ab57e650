#include "measuring/wording.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "measuring/statistics.h"
#include "text/escape.h"
#include "text/words.h"

namespace earshot::measuring {
namespace {

/// Three significant digits, with any zeros at the end: 1.30, 40.0, 1250.
std::string three_digits(double value) {
  if (value == 0) return "0";
  int decimals = 0;
  for (double size = std::abs(value); size < 99.95 && decimals < 12; size *= 10) ++decimals;
  return fmt::format("{:.{}f}", value, decimals);
}

/// The same without those zeros: 1.3, 40.
std::string short_number(double value) {
  std::string digits = three_digits(value);
  if (digits.find('.') == std::string::npos) return digits;
  digits.erase(digits.find_last_not_of('0') + 1);
  if (digits.ends_with('.')) digits.pop_back();
  return digits;
}

/// A value as a scene would give it.
std::string scene_value(double value) {
  return value >= al::kAny ? "no limit" : fmt::format("{:g}", value);
}

std::string signed_db(double decibels) {
  return fmt::format("{:+.1f} dB", without_negative_zero(std::round(10 * decibels) / 10));
}

/// Whether two distances, or two angles, differ by over 1%.
bool differ(double least, double most) { return most - least > 0.01 * most; }

bool varies(const SourceResult& source, double Place::*coordinate) {
  const auto value = [&](const Deviation& deviation) { return deviation.place.*coordinate; };
  const auto [least, most] = std::ranges::minmax(source.deviations, {}, value);
  return differ(value(least), value(most));
}

std::string_view words_for(OpenEnd end) {
  if (end == OpenEnd::none) return "";
  return end == OpenEnd::below ? " or less" : " or more";
}

/// Says where a deviation is, such as "at 40 m". It adds the angle if a cone may matter, or else
/// the time if the distance never changes. A sound that is not spatialised gets only the time.
std::string place_of(const SourceResult& source, const Deviation& deviation) {
  const Place& place = deviation.place;
  std::string time = fmt::format("at {:.1f} s", std::max(0.0, deviation.step * kStepSeconds));
  if (!place.is_spatialised) return time;
  const std::string distance = fmt::format("at {} m", short_number(place.distance));
  if (place.aperture >= 1)
    return fmt::format("{}, {:.0f} degrees off its axis", distance, place.aperture / 2);
  return varies(source, &Place::distance) ? distance : fmt::format("{}, {}", distance, time);
}

std::string error_of(const SourceResult& source) {
  const Deviation& worst = source.worst;
  const std::string place = place_of(source, worst);
  const double size = std::abs(worst.error_db);
  if (worst.is_under_floor) {
    return fmt::format("too loud {}: its gain is {}, where the scene is silent", place,
                       signed_db(worst.measured_db));
  }
  const std::string decibels = fmt::format("{:.{}f} dB", size, size < 1 ? 2 : 1);
  if (worst.is_buried)
    return fmt::format("at least {} too quiet {}, where it is not heard", decibels, place);
  return fmt::format("{} too {} {}", decibels, worst.error_db > 0 ? "loud" : "quiet", place);
}

/// "rolloff_factor looks like 1.30, and the scene has 1", for each change.
std::string changes_of(const GainSettings& scene, const Guess& explanation) {
  std::vector<std::string> parts;
  const auto add = [&](std::string_view key, std::string_view seen, std::string_view written) {
    parts.push_back(fmt::format("{} looks like {}, and the scene has {}", key, seen, written));
  };
  const Changes& changes = explanation.changes;
  if (changes.model) {
    add(scene.curve ? "model" : "distance_model", name_of(*changes.model),
        name_of(scene.models().front()));
  }
  const GainSettings changed = scene.with(changes);
  for (const Setting setting : kAllSettings) {
    if (!changes.values[setting]) continue;
    add(scene.key_of(setting),
        fmt::format("{}{}", three_digits(changed.values[setting]),
                    words_for(changes.open_ends[setting])),
        scene_value(scene.values[setting]));
  }
  return fmt::format("{}", fmt::join(parts, "; "));
}

std::string closest_openal(const fitting::Fit& fit) {
  const auto& [model, rolloff, gain] = fit.settings;
  return fmt::format(
      "the closest OpenAL settings are distance_model {}, reference_distance {:g}, {}"
      "rolloff_factor {:g} and gain {:g}; they are {:.2f} dB off at {} m",
      name_of(model), rolloff.reference_distance,
      rolloff.max_distance < al::kAny ? fmt::format("max_distance {:g}, ", rolloff.max_distance)
                                      : "",
      rolloff.factor, gain, fit.worst_db, short_number(fit.worst_at));
}

/// A note if noise hid at least 1/30 of the source's time, where the scene expects it to be heard.
std::optional<std::string> buried_part(const SourceResult& source) {
  std::vector<double> hidden;
  for (const Deviation& deviation : source.deviations) {
    if (deviation.is_buried && !deviation.is_under_floor && deviation.error_db == 0)
      hidden.push_back(deviation.expected_db);
  }
  if (30 * hidden.size() < source.deviations.size()) return std::nullopt;
  return fmt::format(
      "gains under about {:.0f} dB are lost in noise, so {}% of its time was not compared",
      quantile(hidden, 0.9), 100 * hidden.size() / source.deviations.size());
}

/// " from 1 to 40 m": the distances at which a source was heard. Empty if it stays at one distance.
std::string range_heard(const SourceResult& source) {
  double nearest = al::kAny;
  double furthest = 0;
  for (const Deviation& deviation : source.deviations) {
    if (deviation.is_buried && !deviation.is_under_floor) continue;
    nearest = std::min(nearest, deviation.place.distance);
    furthest = std::max(furthest, deviation.place.distance);
  }
  if (!differ(nearest, furthest)) return "";
  return fmt::format(" from {} to {} m", short_number(nearest), short_number(furthest));
}

}  // namespace

std::string title_of(const SourceResult& source) {
  return source.name.empty() ? "all sources together" : text::printable(source.name);
}

std::string finding_of(const SourceResult& source) {
  if (!source.is_recorded) {
    return "not compared: it sounds only outside the recording, or as the scene ends; record the "
           "whole scene, and let the scene last 0.2 s longer than this sound";
  }
  if (source.deviations.empty())
    return "not found in the recording: the sound is missing, lost in noise, or another sound";
  if (source.passes)
    return fmt::format("ok, within {:.2f} dB{}", std::abs(source.worst.error_db),
                       range_heard(source));
  if (!source.explanations.empty())
    return error_of(source) + "; " + changes_of(source.settings, source.explanations.front());
  return error_of(source) +
         (source.can_name_settings ? "; no change of its settings explains that" : "");
}

std::vector<std::string> notes_of(const SourceResult& source) {
  std::vector<std::string> notes;
  if (source.deviations.empty()) return notes;
  for (std::size_t i = 1; i < source.explanations.size(); ++i)
    notes.push_back("or, equally: " + changes_of(source.settings, source.explanations[i]));
  const bool is_unexplained = !source.passes && source.explanations.empty();
  if (source.fit && (source.settings.curve || is_unexplained) && varies(source, &Place::distance))
    notes.push_back(closest_openal(*source.fit));
  if (source.is_reverberant && !source.passes) {
    notes.emplace_back(
        "reflections or effects are in these levels, so no setting is named; measure without them "
        "in both engines");
  } else if (!source.can_name_settings && !source.name.empty() && !source.passes) {
    notes.emplace_back(
        "its sound is too short to be followed, or its plays overlap at different gains, so no "
        "setting is named; measure one longer play");
  }
  if (const auto note = buried_part(source)) notes.push_back(*note);
  if (source.share_apart < kEnoughShareApart) {
    notes.push_back(fmt::format("other sources cover it for {:.0f}% of its time",
                                100 * (1 - source.share_apart)));
  }
  if (source.scatter_db > 0.1) {
    notes.push_back(fmt::format("its levels scatter, so errors may be up to {:.1f} dB greater",
                                kScatterDeviations * source.scatter_db));
  }
  if (std::abs(source.lag_seconds) >= 0.05 && !is_unexplained) {
    notes.push_back(fmt::format("its path runs {:.2f} s {} its sound, which is allowed for",
                                std::abs(source.lag_seconds),
                                source.lag_seconds > 0 ? "behind" : "ahead of"));
  }
  return notes;
}

std::string summary_of(const Measurement& measurement) {
  return fmt::format("latency {:.3f} s, drift {:+.0f} ppm, level {}{}",
                     without_negative_zero(std::round(1000 * measurement.clock.latency) / 1000),
                     without_negative_zero(std::round(1e6 * measurement.clock.drift)),
                     signed_db(measurement.level_db), measurement.is_absolute ? "" : " (left out)");
}

std::vector<std::string> notes_of(const Measurement& measurement) {
  std::vector<std::string> notes;
  if (const std::size_t count = measurement.inseparable.size(); count > 0) {
    const std::string which =
        measurement.sources.empty()
            ? "the sources cannot be told apart"
            : fmt::format("{} cannot be told apart from the others",
                          text::count_of(std::ssize(measurement.inseparable), "source"));
    notes.push_back(which +
                    " in time or in frequency, so only the sum was compared; play them one at a "
                    "time, or with tones an octave apart");
  }
  if (!measurement.is_absolute && measurement.passes() && measurement.sources.size() == 1 &&
      !varies(measurement.sources[0], &Place::distance) &&
      !varies(measurement.sources[0], &Place::aperture)) {
    notes.emplace_back(
        "the source stays in one place, so its attenuation shows only with --absolute");
  } else if (!measurement.is_absolute && measurement.passes() &&
             std::abs(measurement.level_db) > kUsualWithinDb) {
    notes.emplace_back(
        "that level may be a master volume, a wrong gain, or a wrong reference_distance if the "
        "path stays beyond it; --absolute counts it as an error");
  }
  if (measurement.scene_has_limiter && !measurement.passes())
    notes.emplace_back(
        "the sources are measured without the scene's limiter, so record without one too");
  if (measurement.missing_seconds > 0.2) {
    notes.push_back(fmt::format("{:.1f} s of the scene's sound is not in the recording",
                                measurement.missing_seconds));
  }
  return notes;
}

}  // namespace earshot::measuring
