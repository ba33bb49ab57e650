#include "scene/game_values.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <span>
#include <utility>

#include "al/transport.h"
#include "effects/parameters.h"
#include "files/digest.h"
#include "text/escape.h"
#include "text/json_writer.h"

namespace earshot::scene {
namespace {

/// How many attributes a scene can override: all but those of the sends, which come last.
constexpr auto kOverridable = static_cast<std::size_t>(al::Attribute::first_send);

/// Most calls pass floats, so a number that a float holds exactly gets only a float's digits.
std::string spell_number(double number) {
  const auto rounded = static_cast<float>(number);
  return rounded == number ? fmt::format("{}", rounded) : fmt::format("{}", number);
}

/// The values that one attribute has had.
class ValueRange {
 public:
  void add(const Vec3& value) {
    if (!first_) first_ = value;
    varies_ = varies_ || value != *first_;
    low_ = std::min(low_, value.x);
    high_ = std::max(high_, value.x);
  }

  [[nodiscard]] std::string spell_numbers() const {
    return spell_number(low_) + (varies_ ? " to " + spell_number(high_) : "");
  }

  /// The value or the range as text. Empty if the attribute only ever had its default.
  [[nodiscard]] std::optional<std::string> spell(const al::AttributeInfo& info) const {
    if (!first_ || (!varies_ && *first_ == info.initial)) return std::nullopt;
    const auto [x, y, z] = *first_;
    if (info.kind == al::Kind::number) return spell_numbers();
    if (varies_ || info.kind == al::Kind::curve) return "#varies";
    if (info.kind == al::Kind::vector) {
      text::JsonWriter json(text::JsonWriter::Style::compact);
      json.begin_array();
      for (const double number : {x, y, z}) json.raw(spell_number(number));
      return json.end().text();
    }
    if (info.kind == al::Kind::flag) return x != 0 ? "true" : "false";
    if (info.kind != al::Kind::model) return spell_number(x);
    const al::ModelInfo& model = *al::find_model(static_cast<al::Token>(x));
    return text::json_string(model.delayed ? model.token_name
                                           : text::name_in(kModels, model.model));
  }

 private:
  std::optional<Vec3> first_;
  bool varies_ = false;
  double low_ = al::kAny;
  double high_ = -al::kAny;
};

using ValueRanges = std::array<ValueRange, kOverridable>;

/// The attributes of a source, the listener or the world: their present values, and their ranges so
/// far.
struct GameObject {
  GameObject() { reset(); }

  void reset() {
    for (std::size_t i = 0; i < kOverridable; ++i) values[i] = al::kAttributes[i].initial;
  }

  void set(const Call& call) {
    const auto index = static_cast<std::size_t>(call.detail);
    if (index >= kOverridable) return;
    values[index] = call.value;
    // A call uses -1 for no curve. Adding 1 makes that equal to the attribute's default, 0.
    if (al::kAttributes[index].kind == al::Kind::curve) values[index].x += 1;
  }

  void add_values_to(ValueRanges& all) const {
    for (std::size_t i = 0; i < kOverridable; ++i) all[i].add(values[i]);
  }

  std::array<Vec3, kOverridable> values;
  ValueRanges ranges;
  bool is_heard = false;
  // Only for a source:
  int sound = kNoSound;  ///< of its latest play, until the queue is replaced
  Frame sound_began = 0;
};

/// Replays the calls. A value counts if it is in force at the end of a frame in which its source
/// plays. So if a program starts a sound and sets its gain in the same frame, only the new gain
/// counts.
class GameSurvey {
 public:
  explicit GameSurvey(const Scene& take) : take_(take) {
    for (CallList::Cursor calls(*take.calls); calls.front() != nullptr; calls.pop()) {
      const Call& call = *calls.front();
      if (frame_ != call.frame) end_frame();
      frame_ = call.frame;
      if (call.kind == Call::Kind::set_listener) change(listener).set(call);
      if (call.kind == Call::Kind::set_world) change(world).set(call);
      follow_effect(call);
      if (call.is_for_source() && !take.sources[call.target].is_idle) follow_source(call);
    }
    end_frame();
  }

  std::map<int, GameObject> sources;  ///< by index
  GameObject listener;
  GameObject world;
  ValueRanges of_all_sources;
  std::map<int, ValueRanges> of_named_sounds;  ///< by index
  /// By the number of the effect slot, and the name of the parameter.
  std::map<std::pair<int, std::string_view>, ValueRange> of_effects;

 private:
  /// Lists the object as changed in this frame, and returns it.
  GameObject& change(GameObject& object) {
    if (changed_.empty() || changed_.back() != &object) changed_.push_back(&object);
    return object;
  }

  /// An `effect_slot` call sends the type and the values that the calls before it have gathered.
  void follow_effect(const Call& call) {
    if (call.kind == Call::Kind::effect_type)
      effects_[call.target] = effects::Parameters(static_cast<effects::Type>(call.value.x));
    if (call.kind == Call::Kind::effect_value)
      effects_[call.target].values[call.detail] = call.value;
    if (call.kind == Call::Kind::effect_slot) changed_slots_.insert(call.target);
  }

  void follow_source(const Call& call) {
    using Transport = al::TransportCommand::Kind;
    GameObject& source = change(sources[call.target]);
    if (call.kind == Call::Kind::set_source) source.set(call);
    if (call.kind == Call::Kind::create) source.reset();
    if (call.kind == Call::Kind::remove) source.is_heard = false;
    if (call.kind == Call::Kind::begin_sound) {
      source.sound = static_cast<int>(call.value.x);
      source.sound_began = call.frame;
    }
    // A queue call has no `flag` if the source does not play on.
    if (call.kind == Call::Kind::queue && !call.flag) source.sound = kNoSound;
    if (call.kind != Call::Kind::transport) return;
    const auto command = static_cast<Transport>(call.detail);
    if (command != Transport::seek) source.is_heard = command == Transport::play;
    if (source.is_heard) change(listener).is_heard = change(world).is_heard = true;
  }

  /// Whether the source is still playing a named sound. No call tells when a sound ends by itself,
  /// and the values that a pooled source gets after that are meant for its next sound.
  [[nodiscard]] bool plays_named_sound(const GameObject& source) const {
    if (source.sound == kNoSound || !take_.sounds[source.sound].is_named) return false;
    const Sound& sound = take_.sounds[source.sound];
    const auto value = [&](al::Attribute attribute) {
      return source.values[static_cast<std::size_t>(attribute)].x;
    };
    const double seconds =
        static_cast<double>(frame_ - source.sound_began) / take_.output.device.rate;
    return value(al::Attribute::looping) != 0 ||
           seconds * value(al::Attribute::pitch) * sound.rate < static_cast<double>(sound.frames);
  }

  void end_frame() {
    for (GameObject* object : changed_) {
      if (!object->is_heard) continue;
      object->add_values_to(object->ranges);
      if (object != &listener && object != &world) object->add_values_to(of_all_sources);
      if (plays_named_sound(*object)) object->add_values_to(of_named_sounds[object->sound]);
    }
    changed_.clear();
    for (const int slot : changed_slots_) {
      const effects::Parameters& effect = effects_[slot];
      const std::span parameters = effects::find_type(effect.type)->parameters;
      for (std::size_t i = 0; i < parameters.size(); ++i) {
        if (parameters[i].kind != effects::ParameterInfo::Kind::vector)
          of_effects[{slot, parameters[i].name}].add(effect.values[i]);
      }
    }
    changed_slots_.clear();
  }

  const Scene& take_;
  Frame frame_ = 0;
  std::vector<GameObject*> changed_;  ///< the objects that calls have changed in this frame
  std::map<int, effects::Parameters> effects_;  ///< by slot
  std::set<int> changed_slots_;                 ///< in this frame
};

}  // namespace

std::map<std::string, std::string> game_values_of(const Scene& take) {
  const GameSurvey survey(take);
  std::map<std::string, std::string> values;
  const auto add = [&](const std::string& object, const ValueRanges& ranges) {
    for (std::size_t i = 0; i < kOverridable; ++i) {
      const std::string& key = call_key(static_cast<al::Attribute>(i));
      if (const auto value = ranges[i].spell(al::kAttributes[i]))
        values[fmt::format("{}{}.{}", kGamePrefix, object, key)] = *value;
    }
  };
  add("world", survey.world.ranges);
  add("listener", survey.listener.ranges);
  add("defaults", survey.of_all_sources);
  for (const auto& [index, ranges] : survey.of_named_sounds) {
    const std::string object = "sounds." + text::printable(take.sounds[index].name);
    add(object + ".set", ranges);
    values[fmt::format("{}{}{}", kGamePrefix, object, kPlayedSoundSuffix)] = "true";
  }
  for (const auto& [parameter, range] : survey.of_effects) {
    values[fmt::format("{}effects.slot{}.{}", kGamePrefix, parameter.first, parameter.second)] =
        range.spell_numbers();
  }
  std::string played;
  for (const auto& [index, source] : survey.sources) {
    const std::string name = text::printable(take.sources[index].name);
    add("sources." + name, source.ranges);
    played += name + '\n';
  }
  values[std::string(kPlayedSourcesPath)] = '#' + files::sha256(played).substr(0, 16);
  return values;
}

std::string describe_idle_override(const Source& source) {
  return fmt::format(
      "the take never plays {}, so what is set for it has no effect; find the source that you "
      "mean with `earshot report`, or remove the entry",
      text::backticked(source.name));
}

std::vector<const Sound*> unplayed_names(const Scene& take) {
  std::vector<const Sound*> unplayed;
  for (const Sound& sound : take.sounds) {
    if (sound.is_named && !sound.is_played) unplayed.push_back(&sound);
  }
  return unplayed;
}

std::string describe_unplayed_names(const std::vector<const Sound*>& sounds) {
  constexpr std::ptrdiff_t kMostListed = 3;
  std::string names;
  for (std::ptrdiff_t i = 0; i < std::min(std::ssize(sounds), kMostListed); ++i)
    names += (i == 0 ? "" : " or ") + text::backticked(sounds[i]->name);
  if (const std::ptrdiff_t more = std::ssize(sounds) - kMostListed; more > 0)
    names += fmt::format(" or {}, which `earshot info` lists",
                         text::count_of(more, "other named sound"));
  return fmt::format(
      "the take never plays {}; save a play-through that does, or remove what `sounds` says of it. "
      "If you have edited the game's file, run `earshot name TAKE FOLDER`",
      names);
}

}  // namespace earshot::scene
