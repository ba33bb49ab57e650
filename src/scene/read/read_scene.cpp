#include "scene/read/read_scene.h"

#include <fmt/format.h>

#include <algorithm>

#include "containers/arena.h"
#include "files/reading.h"
#include "math/float_environment.h"
#include "scene/game_values.h"
#include "scene/json/changes.h"
#include "scene/json/meaning.h"
#include "scene/limits.h"
#include "scene/read/buses.h"
#include "scene/read/effects.h"
#include "scene/read/events.h"
#include "scene/read/expectations.h"
#include "scene/read/microphones.h"
#include "scene/read/output.h"
#include "scene/read/room.h"
#include "scene/read/scene_checks.h"
#include "scene/read/settings.h"
#include "scene/read/sound_checks.h"
#include "scene/read/sounds.h"
#include "scene/read/sources.h"
#include "scene/read/space_rules.h"
#include "scene/read/take.h"

namespace earshot::scene {
namespace {

constexpr auto kRootKeys = std::to_array<std::string_view>(
    {"version", "output", "world", "defaults", "sounds", "effects", "buses", "room", "ground",
     "listener", "sources", "events", "calls", "expect", "verify"});

/// A take keeps OpenAL's speed of sound, since a value in its `world` would override the program's.
void read_world(const Field& object, bool is_take, Reading& reading) {
  std::vector<std::string_view> keys = setting_keys(al::kWorld);
  keys.emplace_back("air");
  const Fields fields(object, keys);
  read_settings(fields, al::kWorld, reading, reading.scene.world);
  fields.with("meters_per_unit", [&](const Field& f) {
    if (!is_take) set_default_speed(reading.defaults, f, reading.scene.world);
  });
  fields.with("air", [&](const Field& f) { read_air(f, reading); });
}

void read_each(const Field& list, Reading& reading, void (*read)(const Field&, Reading&)) {
  for (std::size_t i = 0; i < list.size(); ++i) {
    list.diagnostics().attempt([&] { read(list[i], reading); });
  }
}

/// Gives a scene with a loop a duration, if it has none. This is for impulse responses, in which
/// the duration plays no part. It only has to outlast the ducks, which then stay as they are.
void end_loops(Scene& scene) {
  const auto may_loop = [](const auto& object) {
    const tracks::Track* looping = object.settings.find(al::Attribute::looping);
    return looping != nullptr && looping->constant() != Vec3{};
  };
  if (scene.output.duration || (std::ranges::none_of(scene.sources, may_loop) &&
                                std::ranges::none_of(scene.events, may_loop)))
    return;
  Frame last = 0;
  for (const Source& source : scene.sources)
    last = std::max({last, source.starts.last().value_or(0), source.stop.value_or(0)});
  for (const Event& event : scene.events) last = std::max(last, event.frame);
  scene.output.duration = last + Frame{kMaxResponseSeconds} * scene.output.device.rate;
}

/// The order matters: each section may depend on those before it, as times do on the output's rate.
void read_root(const Field& root, const Overrides& overrides, Reading& reading) {
  Scene& scene = reading.scene;
  reading.defaults = read_version(root);
  const Fields fields(root, kRootKeys);
  const bool is_take = fields.find("calls") != nullptr;
  const Json nothing{Json::Object{}};
  const Field* output = fields.find("output");
  root.diagnostics().attempt([&] {
    read_output(output != nullptr ? *output : Field(nothing, "", root.diagnostics()), overrides,
                reading);
  });
  fields.with("world", [&](const Field& f) { read_world(f, is_take, reading); });
  place_preset_microphones(scene);
  fields.with("room", [&](const Field& f) { read_room(f, reading); });
  fields.with("ground", [&](const Field& f) {
    if (fields.find("room") != nullptr)
      f.fail("give either `room` or `ground`; a room has its floor");
    read_ground(f, reading);
  });
  fields.with("listener", [&](const Field& f) {
    read_settings(Fields(f, setting_keys(al::kListener)), al::kListener, reading, scene.listener);
  });
  if (!is_take) fields.with("sounds", [&](const Field& f) { read_sounds(f, reading); });
  if (!is_take) fields.with("effects", [&](const Field& f) { read_effects(f, reading); });
  fields.with("buses", [&](const Field& f) { read_buses(f, reading); });
  if (is_take) {
    read_take(fields, overrides, reading);
  } else {
    if (fields.find("sources") == nullptr && !fields.all_known()) return;
    read_sources(fields.need("sources", R"([{"sound": {"signal": "sine"}}])"),
                 fields.find("defaults"), reading);
    fields.with("events", [&](const Field& f) {
      scene.events.reserve(f.size());
      read_each(f, reading, read_event);
      finish_events(reading, f.diagnostics());
    });
    set_defaults_of_placed_sources(reading.defaults, scene);
    name_unnamed_sounds(reading);
    mark_played_sounds(scene);
    if (reading.sounds_are_optional) end_loops(scene);
    fields.with("room", [&](const Field& f) { advise_on_rt60(f, scene); });
  }
  fields.with("expect", [&](const Field& f) { read_each(f, reading, read_expectation); });
  fields.with("verify", [&](const Field& f) { read_verify(f, scene); });
}

}  // namespace

std::optional<Scene> parse_scene(std::string text, const std::filesystem::path& file,
                                 const Overrides& overrides, inputs::SoundLibrary& library,
                                 Diagnostics& diagnostics, const ReadOptions& options) {
  const StandardFloatEnvironment float_environment;
  Scene scene{file};
  Reading reading{scene, library, options.resolver, *options.cancellation,
                  overrides.sounds_are_optional};
  diagnostics.attempt([&] {
    Arena memory;
    Json json = parse_json(std::move(text), &memory);
    for (const Change& change : overrides.changes) apply_change(change, json);
    read_root(Field(json, "", diagnostics), overrides, reading);
    if (!overrides.keep_meaning) return;
    scene.meaning = meaning_of(json);
    scene.values = values_of(json);
    if (scene.calls) scene.values.merge(game_values_of(scene));
  });
  if (options.named_files != nullptr) *options.named_files = scene.inputs;
  if (diagnostics.errors() == 0) refuse_late_keys(scene, diagnostics);
  apply_space_rules(scene, diagnostics);
  warn_of_likely_mistakes(scene, diagnostics);
  if (diagnostics.errors() == 0) warn_of_unused_buses(scene, diagnostics);
  warn_of_unused_loops(reading, diagnostics);
  if (diagnostics.errors() == 0) warn_of_unused_samples(reading, diagnostics);
  return diagnostics.errors() == 0 ? std::optional(std::move(scene)) : std::nullopt;
}

bool is_other_json(const std::filesystem::path& file) try {
  if (std::error_code ignored; !std::filesystem::is_regular_file(file, ignored)) return false;
  const Json json = parse_json(files::read_text(file, kMaxSceneBytes));
  const auto* members = std::get_if<Json::Object>(&json.value);
  if (members == nullptr) return std::holds_alternative<Json::Array>(json.value);
  // A misspelt key still counts, so that a typing mistake does not hide a scene. `version` does not
  // count, as many other files have one.
  return !members->empty() && std::ranges::none_of(*members, [](const Json::Member& member) {
    return text::closest(member.key, std::span(kRootKeys).subspan(1)).has_value();
  });
} catch (const InputError&) {
  return false;
}

std::optional<Scene> read_scene(const std::filesystem::path& file, const Overrides& overrides,
                                inputs::SoundLibrary& library, Diagnostics& diagnostics,
                                const ReadOptions& options) {
  std::string text;
  try {
    text = files::read_text(file, kMaxSceneBytes);
  } catch (const InputError& error) {
    diagnostics.error({}, error.what());
    return std::nullopt;
  }
  return parse_scene(std::move(text), file, overrides, library, diagnostics, options);
}

}  // namespace earshot::scene
