#include "scene/read/scene_checks.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "scene/limits.h"
#include "text/escape.h"

namespace earshot::scene {
namespace {

using acoustics::DistanceLaw;
using al::Attribute;

/// Warns of likely mistakes in the settings that one source starts with.
class SourceChecker {
 public:
  SourceChecker(const Scene& scene, const Source& source, Diagnostics& diagnostics)
      : scene_(scene), source_(source), diagnostics_(diagnostics) {}

  void check() {
    if (source_.all_clips().empty()) return;
    if (const Clip* clip = source_.clip_of_several_channels();
        clip != nullptr && is_set(Attribute::position)) {
      const int channels = clip->channels();
      warn(
          fmt::format("has a position, but {} is {} and is not placed; give the sound "
                      "\"mono\": true or a `channel`, or give the source \"spatialize\": true",
                      source_.all_clips().size() > 1 ? "one of its sounds" : "its sound",
                      channels == 2 ? "stereo" : fmt::format("of {} channels", channels)));
    }
    if (source_.is_spatialised()) {
      check_distance_model();
      check_cone();
    }
    // Each play multiplies the gain by a random factor, of which this is the greatest.
    const double most_drawn = source_.variation.gain.high;
    if (const double gain = constant(Attribute::gain).value_or(0) * most_drawn;
        gain > ceiling() && !is_set(Attribute::max_gain)) {
      warn(fmt::format(
          "has a gain of {}{:.4g}, but `max_gain` holds it to {} at most after distance and "
          "cone; to be louder, raise `max_gain`",
          most_drawn != 1 ? "up to " : "", gain, ceiling()));
    }
    const auto max_gain = constant(Attribute::max_gain);
    if (max_gain && constant(Attribute::min_gain) > max_gain) {
      warn("has `min_gain` above `max_gain`, so its gain is always `max_gain`");
    }
  }

 private:
  void check_distance_model() {
    const acoustics::Attenuation attenuation = scene_.attenuation_of(source_);
    if (attenuation.curve != nullptr && attenuation.curve->engine) {
      check_engine_curve(*attenuation.curve->engine);
      return check_engine_peak(*attenuation.curve->engine);
    }
    const acoustics::DistanceModel model = attenuation.model;
    const auto max_distance = constant(Attribute::max_distance);
    if (model.law == DistanceLaw::none || is_set(Attribute::distance_curve)) return;
    if (model.law == DistanceLaw::linear && !is_set(Attribute::max_distance)) {
      warn(
          "has a linear model and no `max_distance`, so it never fades; set where it falls silent");
    } else if (model.law != DistanceLaw::linear && constant(Attribute::reference_distance) == 0) {
      warn("has a `reference_distance` of 0, so it is not attenuated; use a small distance");
    } else if (source_.settings.has_default_model && is_set(Attribute::max_distance)) {
      warn(
          R"(has a `max_distance`, which the default model of a room or a ground, `inverse`, ignores; )"
          R"(to use it, set "distance_model": "inverse_clamped")");
    } else if (model.clamped && max_distance &&
               constant(Attribute::reference_distance) > max_distance) {
      warn("has `max_distance` below `reference_distance`, so it is not attenuated");
    }
  }

  void check_engine_curve(const acoustics::EngineCurve& curve) {
    constexpr double kFarAway = 1e9;
    const acoustics::Engine& engine = *curve.engine;
    const double nearest = curve.gain_at(0);
    const bool is_meant_to_be_flat =
        curve.model->openal == "none" || curve.value_as("rolloff_factor") == 0;
    if (nearest == curve.gain_at(kFarAway) && (nearest == 0 || !is_meant_to_be_flat)) {
      warn(
          fmt::format("has a gain of {:.4g} at every distance in {}'s `{}`; check the distances "
                      "in its `attenuation`",
                      nearest, engine.title, curve.model->names[0]));
    }
    if (engine.is_in_centimetres && curve.is_given.count() < engine.parameters.size() &&
        scene_.world.find(Attribute::meters_per_unit) == nullptr) {
      warn(fmt::format(
          "takes a default distance from {}, which counts in centimetres, but the scene's unit is "
          R"(a metre; give each distance, or set "meters_per_unit": 0.01 in `world`)",
          engine.title));
    }
  }

  /// Warns if the default `max_gain` cuts a gain that the engine of the source's `attenuation`
  /// would play.
  void check_engine_peak(const acoustics::EngineCurve& curve) {
    if (curve.engine->plays_through_openal || is_set(Attribute::max_gain)) return;
    const double peak = curve.gain_at(least_distance());
    const double loudest = peak * constant(Attribute::gain).value_or(1);
    if (peak <= 1 || loudest <= ceiling()) return;
    warn(
        fmt::format("rises to a gain of {:.4g} in {}, but `max_gain` holds it to {}; to hear all "
                    R"(of the curve, set "max_gain": {})",
                    loudest, curve.engine->title, ceiling(), std::ceil(loudest)));
  }

  /// The source's distance from the listener if it is sure to stay the same, and otherwise 0.
  [[nodiscard]] double least_distance() const {
    const auto place_of = [](const Settings& settings) {
      const tracks::Track* position = settings.find(Attribute::position);
      return position != nullptr ? position->constant() : Vec3{};
    };
    const auto source = place_of(source_.settings);
    const auto listener = constant(Attribute::relative) == 1 ? Vec3{} : place_of(scene_.listener);
    if (!source || !listener || !scene_.events.empty() || scene_.output.device.has_microphones())
      return 0;
    return length(*source - *listener);
  }

  void check_cone() {
    const auto inner = constant(Attribute::cone_inner_angle);
    const auto outer = constant(Attribute::cone_outer_angle);
    if (inner && outer && *inner > *outer) {
      warn(
          "has `cone_inner_angle` (360 unless set) above `cone_outer_angle`; make the inner "
          "smaller");
    } else if (inner && *inner < 360 && !is_set(Attribute::direction)) {
      warn("has a cone and no `direction`, so the cone has no effect");
    }
  }

  [[nodiscard]] bool is_set(Attribute attribute) const { return source_.settings.names(attribute); }

  [[nodiscard]] double ceiling() const { return source_.settings.initial(Attribute::max_gain); }

  /// The attribute's value or its default. Empty if it changes over time.
  [[nodiscard]] std::optional<double> constant(Attribute attribute) const {
    const tracks::Track* track = source_.settings.find(attribute);
    const auto value = track != nullptr ? track->constant() : al::info(attribute).initial;
    return value ? std::optional(value->x) : std::nullopt;
  }

  void warn(const std::string& problem) {
    diagnostics_.warn(source_.location,
                      fmt::format("{} {}", text::backticked(source_.name), problem));
  }

  const Scene& scene_;
  const Source& source_;
  Diagnostics& diagnostics_;
};

bool moves(const Settings& settings) {
  const tracks::Track* position = settings.find(Attribute::position);
  return settings.find(Attribute::velocity) != nullptr ||
         (position != nullptr && !position->constant());
}

/// Whether the source is sure to be playing at the time limit, even at the highest pitch of its
/// track. False if anything but the pitch could end the sound sooner.
bool outlasts_limit(const Source& source, const tracks::Track& pitch) {
  if (source.starts.count() != 1 || source.stop || source.has_varied_plays() ||
      moves(source.settings))
    return false;
  double seconds = -source.settings.offset.value_or(0);
  for (const Clip* clip : source.all_clips())
    seconds += static_cast<double>(clip->frames()) / clip->rate();
  return seconds > pitch.bounds().highest * kMaxSeconds;
}

}  // namespace

void refuse_late_keys(const Scene& scene, Diagnostics& diagnostics) {
  if (scene.output.duration || !scene.events.empty() || moves(scene.listener)) return;
  for (const Source& source : scene.sources) {
    const tracks::Track* pitch = source.settings.find(Attribute::pitch);
    if (pitch == nullptr || pitch->bounds().last_time <= kMaxSeconds) continue;
    if (!outlasts_limit(source, *pitch)) continue;
    diagnostics.error(
        source.location,
        fmt::format("{} has a key of `pitch` at {} s, and still sounds at the limit "
                    "of {} hours; set `output.duration`, or give it a `stop`",
                    text::backticked(source.name), pitch->bounds().last_time, kMaxHours));
  }
}

void warn_of_likely_mistakes(const Scene& scene, Diagnostics& diagnostics) {
  for (const Source& source : scene.sources) SourceChecker(scene, source, diagnostics).check();
}

}  // namespace earshot::scene
