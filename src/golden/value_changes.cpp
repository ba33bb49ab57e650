// A fingerprint holds a scene's values as JSON text by path, such as "sources.car.gain" -> "0.5". A
// take is a recording of the calls of an OpenAL program, which is called the game here. For a take
// the fingerprint also holds the values that the game set, under paths that begin with
// scene::kGamePrefix. One of those, scene::kPlayedSourcesPath, has a hash of the names of the
// sources that play. If that path is absent, the game's values are not known.

#include "golden/value_changes.h"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <set>

#include "acoustics/engine_curve.h"
#include "scene/game_values.h"
#include "text/escape.h"
#include "text/words.h"

namespace earshot::golden {
namespace {

using SceneValues = std::map<std::string, std::string>;

bool is_take(const SceneValues& values) {
  return values.contains("calls") || values.contains("calls.file") ||
         values.contains("calls[0].at") || values.contains(std::string(scene::kPlayedSourcesPath));
}

bool is_source_path(const std::string& path) {
  return path.starts_with("sources.") && std::ranges::count(path, '.') == 1;
}

bool is_bus_path(const std::string& path) {
  return path.starts_with("buses.") && std::ranges::count(path, '.') == 1;
}

/// A path such as `sounds.engine.set.gain`, in pieces.
struct SoundKey {
  std::string sound;
  std::string key;
};

/// Empty unless the path leads into the `set` of a take's sound.
std::optional<SoundKey> sound_key_of(const std::string& path) {
  constexpr std::string_view kSounds = "sounds.";
  constexpr std::string_view kSet = ".set.";
  const std::size_t set = path.rfind(kSet);
  if (!path.starts_with(kSounds) || set == std::string::npos || set < kSounds.size())
    return std::nullopt;
  return SoundKey{path.substr(kSounds.size(), set - kSounds.size()),
                  path.substr(set + kSet.size())};
}

/// Whether the values say what the game set while it played this sound.
bool knows_game_values(const SceneValues& values, const std::string& sound) {
  return values.contains(
      fmt::format("{}sounds.{}{}", scene::kGamePrefix, sound, scene::kPlayedSoundSuffix));
}

/// Whether `path` is an object or an array with anything in it.
bool has_below(const SceneValues& values, const std::string& path) {
  return std::ranges::any_of(std::array{'.', '['}, [&](char mark) {
    const auto next = values.lower_bound(path + mark);
    return next != values.end() && next->first.starts_with(path + mark);
  });
}

bool has(const SceneValues& values, const std::string& path) {
  return values.contains(path) || has_below(values, path);
}

/// The default of `key` in the `attenuation` whose path is `object`. Empty if it is not known. An
/// object that names no engine inherits from `defaults.attenuation`. A key that is not given there
/// either has the engine's default.
std::optional<std::string> attenuation_default(const SceneValues& values, const std::string& object,
                                               const std::string& key) {
  const std::string owner = values.contains(object + ".engine") ? object : "defaults.attenuation";
  const auto name = values.find(owner + ".engine");
  if (name == values.end()) return std::nullopt;
  if (const auto shared = values.find(owner + '.' + key); shared != values.end())
    return shared->second;
  for (const acoustics::Engine* engine : acoustics::engines()) {
    // An engine is passed over if any of its models has a default of its own.
    const bool defaults_vary = std::ranges::any_of(
        engine->models,
        [](const acoustics::EngineModel& model) { return model.initial.has_value(); });
    if (defaults_vary || !text::equal_ignoring_case(name->second, text::json_string(engine->name)))
      continue;
    for (const acoustics::EngineParameter& parameter : engine->parameters) {
      const std::string own = text::lowercase(parameter.spelling);
      const bool is_given = values.contains(fmt::format("{}.{}", owner, own)) ||
                            values.contains(fmt::format("{}.{}", owner, parameter.name));
      if ((key == parameter.name || key == own) && !is_given && parameter.initial < al::kAny)
        return fmt::format("{}", parameter.initial);
    }
  }
  return std::nullopt;
}

/// The value that an attribute has when the scene does not give it: from `defaults`, from the game,
/// or AL's own default. Empty if there is no simple one.
std::optional<std::string> default_at(const SceneValues& values, const std::string& path) {
  if (const auto set = values.find(std::string(scene::kGamePrefix) + path);
      set != values.end() && path.starts_with("effects."))
    return set->second;
  const std::size_t dot = path.rfind('.');
  const std::string object = path.substr(0, dot);
  const std::string key = path.substr(dot + 1);
  if (object.ends_with(".attenuation") && !is_source_path(object))
    return attenuation_default(values, object, key);
  if (is_bus_path(object) && key == "gain" && has(values, object)) return "1";
  const std::optional<SoundKey> of_sound = is_take(values) ? sound_key_of(path) : std::nullopt;
  const bool is_source = of_sound
                             ? of_sound->key == key
                             : is_source_path(object) && (is_take(values) || has(values, object));
  if (!is_source && object != "defaults" && object != "world" && object != "listener")
    return std::nullopt;
  if (is_source && has(values, "defaults." + key)) {
    const auto shared = values.find("defaults." + key);
    return shared != values.end() ? std::optional(shared->second) : std::nullopt;
  }
  if (is_take(values)) {
    const bool is_known = of_sound ? knows_game_values(values, of_sound->sound)
                                   : values.contains(std::string(scene::kPlayedSourcesPath));
    if (!is_known) return "the game's";
    const auto set = values.find(std::string(scene::kGamePrefix) + path);
    if (set != values.end()) return set->second;
  }
  if (key == "distance_model")
    return object == "world" ? std::optional(R"("inverse_clamped")") : std::nullopt;
  const auto* info = std::ranges::find(al::kAttributes, key, &al::AttributeInfo::name);
  if (info == al::kAttributes.end() || info->initial.x == al::kAny || key == "velocity")
    return std::nullopt;
  if (info->kind == al::Kind::vector) return "[0,0,0]";
  if (info->kind == al::Kind::flag) return "false";
  return info->kind == al::Kind::number ? std::optional(fmt::format("{}", info->initial.x))
                                        : std::nullopt;
}

/// The value at a path, or its default. Empty if there is none. It begins with `#` if it is too
/// large to show.
std::optional<std::string> value_at(const SceneValues& values, const std::string& path) {
  if (const auto found = values.find(path); found != values.end()) return found->second;
  return has_below(values, path) ? "#" : default_at(values, path);
}

/// The shortest prefix of `path` that `other` lacks, so that a new source counts as one change and
/// not as one for each key. The world, the listener and a take's sources exist even if a scene does
/// not name them, so their keys are reported one by one. So are those of an `attenuation` that
/// came from `defaults`.
std::string first_missing(const std::string& path, const SceneValues& other) {
  for (std::size_t end = path.find_first_of(".["); end != std::string::npos;
       end = path.find_first_of(".[", end + 1)) {
    std::string head = path.substr(0, end);
    const bool is_section = head == "world" || head == "listener" || head == "defaults" ||
                            head == "output" || (is_bus_path(head) && has(other, head)) ||
                            (is_take(other) && (head == "sources" || is_source_path(head))) ||
                            (is_take(other) && sound_key_of(path) && !sound_key_of(head));
    const bool is_inherited = head.ends_with(".attenuation") && !is_source_path(head) &&
                              !other.contains(head) && has_below(other, "defaults.attenuation");
    if (!is_section && !is_inherited && (other.contains(head) || !has_below(other, head)))
      return head;
  }
  return path;
}

bool is_set_by_game(const SceneValues::value_type& entry) {
  return entry.first.starts_with(scene::kGamePrefix);
}

bool is_set_for_sound(const SceneValues::value_type& entry) {
  return is_set_by_game(entry) &&
         entry.first.substr(scene::kGamePrefix.size()).starts_with("sounds.");
}

/// The recorded values. The game's values are among them only if they can be compared with the
/// present ones.
SceneValues comparable_values(const Fingerprint& recorded, const Fingerprint& present) {
  const auto calls_of = [](const Fingerprint& fingerprint) {
    const auto found = std::ranges::find_if(
        fingerprint.inputs, [](const auto& input) { return input.first.starts_with("calls "); });
    return found != fingerprint.inputs.end() ? found->second : "";
  };
  const auto played_of = [](const Fingerprint& fingerprint) {
    const auto found = fingerprint.values.find(std::string(scene::kPlayedSourcesPath));
    return found != fingerprint.values.end() ? found->second : "";
  };
  SceneValues values = recorded.values;
  const bool has_same_calls =
      !calls_of(recorded).empty() && calls_of(recorded) == calls_of(present);
  // The sounds may have been named since the golden was made.
  if (has_same_calls)
    std::ranges::copy_if(present.values, std::inserter(values, values.end()), is_set_for_sound);
  if (played_of(recorded) == played_of(present)) return values;
  // Either the sources were renumbered, or the golden is from Earshot 0.2, which did not record the
  // game's values. But if the calls are unchanged, the game's values were the same as at present.
  std::erase_if(
      values, [](const auto& entry) { return is_set_by_game(entry) && !is_set_for_sound(entry); });
  if (has_same_calls)
    std::ranges::copy_if(present.values, std::inserter(values, values.end()), is_set_by_game);
  return values;
}

/// The paths at which the scene, or the game of a take, has changed.
std::set<std::string> changed_paths(const SceneValues& then, const SceneValues& now) {
  const std::string played(scene::kPlayedSourcesPath);
  const bool compares_games = then.contains(played) && now.contains(played);
  std::set<std::string> paths;
  for (const auto& [values, other] : {std::pair(&then, &now), std::pair(&now, &then)}) {
    for (const auto& entry : *values) {
      const auto& [path, value] = entry;
      const auto twin = other->find(path);
      if (twin != other->end() && twin->second == value) continue;
      if (is_bus_path(path) && has_below(*other, path)) continue;  // its keys are listed
      if (is_set_for_sound(entry)) {
        const std::string own = path.substr(scene::kGamePrefix.size());
        const std::optional<SoundKey> of_sound = sound_key_of(own);
        if (of_sound && knows_game_values(*other, of_sound->sound)) paths.insert(own);
      } else if (is_take(*values) && path.starts_with("sounds") && !sound_key_of(path) &&
                 !path.ends_with(".set")) {
        continue;  // names and labels do not change the sound
      } else if (is_set_by_game(entry)) {
        const std::string own = path.substr(scene::kGamePrefix.size());
        // The game's `defaults` only summarise the values of its sources.
        if (compares_games && !own.starts_with("defaults.")) paths.insert(own);
      } else if (!is_take(*other) || !path.ends_with(".name")) {
        paths.insert(twin == other->end() ? first_missing(path, *other) : path);
      }
    }
  }
  return paths;
}

/// A game's pooled sources play many sounds, so a change to one sound shows on many of them too.
/// This drops those repeats, and keeps any source that the scene itself overrides.
void drop_repeats_on_sources(std::set<std::string>& paths, const SceneValues& then,
                             const SceneValues& now) {
  if (!is_take(now)) return;
  std::set<std::string> keys;
  for (const std::string& path : paths) {
    const std::optional<SoundKey> of_sound = sound_key_of(path);
    if (of_sound && !then.contains(path) && !now.contains(path)) keys.insert(of_sound->key);
  }
  std::erase_if(paths, [&](const std::string& path) {
    return path.starts_with("sources.") && keys.contains(path.substr(path.rfind('.') + 1)) &&
           !then.contains(path) && !now.contains(path);
  });
}

}  // namespace

std::vector<std::string> describe_changes(const Fingerprint& recorded, const Fingerprint& present,
                                          std::size_t most) {
  if (recorded.values.empty()) return {};
  const SceneValues then = comparable_values(recorded, present);
  const SceneValues& now = present.values;
  std::vector<std::string> sentences;
  std::set<std::string> paths = changed_paths(then, now);
  drop_repeats_on_sources(paths, then, now);
  for (const std::string& path : paths) {
    const auto was = value_at(then, path);
    const auto is = value_at(now, path);
    if (was == is) continue;
    const auto is_shown = [](const std::optional<std::string>& value) {
      return !value || !value->starts_with('#');
    };
    std::string change = !was ? "is new" : !is ? "is gone" : "changed";
    if (is_shown(was) && is_shown(is))
      change = fmt::format("was {}, is {}", was.value_or("not set"), is.value_or("not set"));
    const std::optional<SoundKey> of_sound = is_take(now) ? sound_key_of(path) : std::nullopt;
    const std::string subject =
        of_sound ? fmt::format("sound \"{}\": {}", of_sound->sound, of_sound->key) : path;
    sentences.push_back(text::printable(fmt::format("{} {}", subject, change)));
  }
  if (const std::size_t count = sentences.size(); count > most) {
    sentences.resize(most - 1);
    sentences.push_back(fmt::format("and {} more changes", count - sentences.size()));
  }
  return sentences;
}

}  // namespace earshot::golden
