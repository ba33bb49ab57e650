#include "measuring/course.h"

#include <algorithm>
#include <cmath>
#include <deque>

#include "measuring/spectrogram.h"
#include "player/own_al.h"
#include "player/player.h"

namespace earshot::measuring {
namespace {

/// Plays a scene of one source without mixing. At each step it calls `visit(step, row, context)`,
/// where `row` is the source's trace row, or null if the source is not heard.
template <class Visit>
void play_silently(const scene::Scene& part, int steps, const Cancellation& cancellation,
                   const Visit& visit) {
  player::OwnAl openal(part);
  player::Player player(part, openal);
  for (int step = 0; step < steps; ++step) {
    cancellation.throw_if_requested();
    const Frame frame = player::trace_frame(step, 1 / kStepSeconds, part.output.device.rate);
    player.render(frame + 1 - player.clock(), nullptr);
    const std::vector<player::TraceRow> rows = player.observe();
    visit(step, rows.empty() ? nullptr : &rows.front(), openal.context());
  }
}

/// The attributes of a context's only source; null while a take's source does not exist.
const al::Properties* only_source(al::Context& context) {
  const al::Properties* found = nullptr;
  context.for_each_source([&](const al::Source& source) { found = &source.properties(); });
  return found;
}

GainSettings settings_of(const al::Properties& source, al::Context& context, double seconds) {
  const bool has_own_model =
      context.is_enabled(al::Capability::source_distance_model) && !source.model_follows_world();
  const double world_token = context.get_world(al::Attribute::distance_model).value_or(0);
  const al::ModelInfo& model =
      has_own_model ? source.model() : *al::find_model(static_cast<al::Token>(world_token));
  GainSettings settings{model.model, source.curve()};
  for (const Setting setting : kAllSettings)
    settings.values[setting] = source.value_at(kSettingAttributes[setting], seconds).x;
  if (settings.curve && settings.curve->engine) {
    for (const Setting setting : kDistanceSettings) {
      if (const auto index = parameter_for(*settings.curve->engine, setting))
        settings.values[setting] = settings.curve->engine->values[*index];
    }
  }
  return settings;
}

bool has_send(const al::Properties& source) {
  for (int send = 0; send < al::kMaxSends; ++send) {
    if (source.flag(al::send_attribute(send, al::SendProperty::slot))) return true;
  }
  return false;
}

}  // namespace

Course::Course() : moments_{{.settings = 0}}, settings_(1) {
  for (const Setting setting : kAllSettings)
    settings_[0].values[setting] = al::info(kSettingAttributes[setting]).initial.x;
}

Course::Course(const scene::Scene& part, int steps, const Cancellation& cancellation)
    : moments_(steps) {
  follow(part, cancellation);
  if (!is_ever_played_) {
    const Course unplayed;
    moments_ = unplayed.moments_;
    settings_ = unplayed.settings_;
    return;
  }
  if (has_direction_) find_apertures(part, cancellation);
  fill_pauses();
}

void Course::follow(const scene::Scene& part, const Cancellation& cancellation) {
  // With distance delay, a sound is heard with the settings of the step at which it left. So
  // `recent` keeps the settings of each step from `first_kept` on.
  std::deque<GainSettings> recent;
  int first_kept = 0;
  const auto visit = [&](int step, const player::TraceRow* row, al::Context& context) {
    if (const al::Properties* source = only_source(context)) {
      const double seconds = step * kStepSeconds;
      recent.push_back(settings_of(*source, context, seconds));
      feeds_effect_ = feeds_effect_ || has_send(*source);
      has_direction_ =
          has_direction_ || source->value_at(al::Attribute::direction, seconds) != Vec3{};
    } else if (recent.empty()) {
      first_kept = step + 1;
    } else {
      recent.push_back(recent.back());
    }
    if (row == nullptr || recent.empty()) return;
    const double sent = std::round(step - row->at("delay") / kStepSeconds);
    for (; first_kept < sent && recent.size() > 1; ++first_kept) recent.pop_front();
    if (settings_.empty() || settings_.back() != recent.front())
      settings_.push_back(recent.front());
    const double distance = row->at("distance");
    // The trace gives a sound that is not spatialised a distance of 0 and a distance gain of 1.
    moments_[step] = {.distance = static_cast<float>(std::min(distance, al::kAny)),
                      .settings = static_cast<int>(settings_.size()) - 1,
                      .is_spatialised = distance != 0 || row->at("distance_gain") != 1};
    is_ever_played_ = true;
  };
  play_silently(part, static_cast<int>(moments_.size()), cancellation, visit);
}

/// The trace has no column for the angle off a source's axis, but it has one for the cone's gain.
/// So the scene is played again with a cone whose gain falls evenly from 1 on the axis to 0 behind,
/// and the angle is read from that gain.
void Course::find_apertures(scene::Scene part, const Cancellation& cancellation) {
  fix_attribute(part, al::Attribute::cone_inner_angle, 0);
  fix_attribute(part, al::Attribute::cone_outer_angle, 360);
  fix_attribute(part, al::Attribute::cone_outer_gain, 0);
  play_silently(part, static_cast<int>(moments_.size()), cancellation,
                [&](int step, const player::TraceRow* row, al::Context& /*context*/) {
                  if (row != nullptr)
                    moments_[step].aperture = static_cast<float>(360 * (1 - row->at("cone_gain")));
                });
}

/// Gives each step at which the source does not play the moment of the nearest step that has one.
void Course::fill_pauses() {
  const auto is_known = [](const Moment& moment) { return moment.settings >= 0; };
  for (auto pause = moments_.begin(); pause != moments_.end();) {
    pause = std::find_if_not(pause, moments_.end(), is_known);
    const auto end = std::find_if(pause, moments_.end(), is_known);
    // The steps before `middle` copy the moment before the pause, and the rest copy the one after.
    // A pause at the start or the end of the scene has only one of those.
    const auto middle = pause == moments_.begin() ? pause
                        : end == moments_.end()   ? end
                                                  : pause + (end - pause) / 2;
    if (middle != pause) std::fill(pause, middle, *(pause - 1));
    if (middle != end) std::fill(middle, end, *end);
    pause = end;
  }
}

const Course::Moment& Course::moment_at(double step) const {
  return moments_[static_cast<std::size_t>(
      std::clamp(step, 0.0, static_cast<double>(moments_.size() - 1)))];
}

Place Course::place_at(double step) const {
  const double whole = std::floor(step);
  const Moment& before = moment_at(whole);
  const Moment& after = moment_at(whole + 1);
  const auto between = [&](double from, double to) { return from + (step - whole) * (to - from); };
  return {between(before.distance, after.distance), between(before.aperture, after.aperture),
          moment_at(step + 0.5).is_spatialised};
}

const GainSettings& Course::settings_at(double step) const {
  return settings_[moment_at(step + 0.5).settings];
}

double ChangedCourse::power_at(double step) {
  if (const GainSettings& settings = course_->settings_at(step); &settings != original_) {
    original_ = &settings;
    changed_ = settings.with(*changes_);
  }
  const double gain = changed_.gain_at(course_->place_at(step));
  return gain * gain;
}

void fix_attribute(scene::Scene& part, al::Attribute attribute, double value) {
  part.sources.front().settings.assign(attribute, tracks::Track(al::Setting(value)));
  for (scene::Event& event : part.events) {
    if (event.target != al::kSource) continue;
    std::erase_if(event.settings.assignments,
                  [&](const scene::Assignment& set) { return set.attribute == attribute; });
  }
}

}  // namespace earshot::measuring
