#include "scene/read/events.h"

#include <algorithm>
#include <map>
#include <utility>

#include "scene/read/clips.h"
#include "scene/read/effects.h"
#include "scene/read/settings.h"
#include "scene/read/sounds.h"
#include "scene/read/values.h"

namespace earshot::scene {
namespace {

constexpr auto kActions = std::to_array<text::Named<Event::Action>>({
    {"play", Event::Action::play},
    {"pause", Event::Action::pause},
    {"stop", Event::Action::stop},
    {"rewind", Event::Action::rewind},
    {"reset_delay", Event::Action::reset_delay},
});

void read_target(const Field& field, const Fields& fields, const Reading& reading, Event& event) {
  const auto is_true = [&](std::string_view key) {
    const Field* flag = fields.find(key);
    return flag != nullptr && flag->flag();
  };
  const Field* names = fields.find("source");
  if (int{names != nullptr} + int{fields.find("effect") != nullptr} + int{is_true("listener")} +
          int{is_true("world")} !=
      1) {
    field.fail(
        R"(an event has one target: "source": NAME, "effect": NAME, "listener": true or "world": true)");
  }
  if (names == nullptr) {
    event.target = is_true("listener") ? al::kListener : al::kWorld;
  } else if (names->is_list()) {
    for (std::size_t i = 0; i < names->size(); ++i) {
      event.sources.push_back(reading.read_source_name((*names)[i]));
    }
  } else {
    event.sources.push_back(reading.read_source_name(*names));
  }
}

void read_action(const Field& field, Event& event) {
  event.action = field.choice(kActions, "action");
  if (event.target != al::kSource && event.action != Event::Action::reset_delay) {
    field.fail("only a source can do that; the listener and the world take `set` or `reset_delay`");
  }
}

const std::vector<std::string_view>& keys_to_set(al::Owner target) {
  static const std::vector<std::string_view> kSourceKeys = [] {
    std::vector<std::string_view> keys = setting_keys(al::kSource);
    keys.insert(keys.end(), {"sound", "queue"});
    return keys;
  }();
  return target == al::kSource ? kSourceKeys : setting_keys(target);
}

void read_sound_change(const Field& field, const Fields& fields, Reading& reading, Event& event) {
  std::vector<Source>& sources = reading.scene.sources;
  const std::string owner = event.sources.size() == 1 ? sources[event.sources.front()].name : "";
  const std::optional<Clips> clips = read_clips(fields, owner, reading);
  if (!clips) return;
  const Field* sound = fields.find("sound");
  event.sets_sound = true;
  for (const int index : event.sources) {
    if (sources[index].captures || (sound != nullptr && is_capture(*sound, reading)))
      field.fail("a source cannot change to or from live input; give that a source of its own");
    sources[index].sound_changes.push_back({event.frame, *clips});
  }
}

void read_changes(const Field& field, Reading& reading, Event& event) {
  const Fields fields(field, keys_to_set(event.target));
  read_settings(fields, event.target, reading, event.settings);
  read_sound_change(field, fields, reading, event);
  // `finish_events` checks the offset. The event is not yet in the list, so its index is the size.
  if (event.settings.offset)
    reading.event_offsets.emplace_back(reading.scene.events.size(), *fields.find("offset"));
}

}  // namespace

void read_event(const Field& field, Reading& reading) {
  const Fields fields(field, {"at", "source", "effect", "listener", "world", "do", "set"});
  if (!fields.all_known()) return;
  Event event{.location = field.location()};
  field.diagnostics().attempt(
      [&] { event.frame = read_time(fields.need("at", "1.5"), reading.rate()); });
  read_target(field, fields, reading, event);
  if (field.has("do") == field.has("set")) {
    field.fail(R"(an event has either "do": "play" or "set": {...}; for both, write two events)");
  }
  if (const Field* effect = fields.find("effect")) {
    if (fields.find("do") != nullptr) field.fail("an effect takes only `set`");
    event.effect_change = std::make_shared<EffectChange>(
        read_effect_change(fields.need("set", "{}"), read_effect_name(*effect, reading), reading));
    return reading.scene.events.push_back(std::move(event));
  }
  fields.with("do", [&](const Field& f) { read_action(f, event); });
  fields.with("set", [&](const Field& f) { read_changes(f, reading, event); });
  reading.scene.events.push_back(std::move(event));
}

void finish_events(Reading& reading, Diagnostics& diagnostics) {
  Scene& scene = reading.scene;
  for (Source& source : scene.sources)
    std::ranges::stable_sort(source.sound_changes, {}, &SoundChange::frame);
  for (const Event& event : scene.events) {
    if (event.settings.find(al::Attribute::spatialize) == nullptr) continue;
    for (const int index : event.sources) scene.sources[index].has_spatialize_event = true;
  }
  std::map<const Clips*, OffsetCheck> checks;
  for (const auto& entry : std::exchange(reading.event_offsets, {})) {
    const Event& event = scene.events[entry.first];
    diagnostics.attempt([&] {
      for (const int index : event.sources) {
        for (const Clips* clips : scene.sources[index].clips_at(event.frame)) {
          const OffsetCheck& offsets = checks.try_emplace(clips, *clips).first->second;
          if (const auto problem = offsets.problem_with(event.settings.offset.value_or(0)))
            entry.second.fail(*problem);
        }
      }
    });
  }
}

}  // namespace earshot::scene
