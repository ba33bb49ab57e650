#include "scene/read/effects.h"

#include <fmt/format.h>

#include <algorithm>

#include "scene/read/impulse_response.h"
#include "scene/read/reverb_presets.h"
#include "scene/read/values.h"
#include "tracks/csv_cells.h"
#include "tracks/limits.h"

namespace earshot::scene {
namespace {

double read_number_or_gain(const Field& field, std::string_view name, double min, double max) {
  const auto gain =
      field.is_text() && is_gain(name) ? tracks::parse_decibels(field.text()) : std::nullopt;
  if (!gain) return field.number(min, max);
  if (*gain < min || *gain > max)
    field.fail(
        fmt::format("that is {:.4g}, but must be {}", *gain, tracks::describe_range(min, max)));
  return *gain;
}

Vec3 read_parameter(const Field& field, const effects::ParameterInfo& info) {
  using Kind = effects::ParameterInfo::Kind;
  if (info.kind == Kind::number) return {read_number_or_gain(field, info.name, info.min, info.max)};
  if (info.kind == Kind::flag && !field.is_number()) return {field.flag() ? 1.0 : 0.0};
  if (info.kind == Kind::vector) {
    if (!field.is_list() || field.size() != 3) field.fail_expected("[x, y, z]");
    return {field[0].number(info.min, info.max), field[1].number(info.min, info.max),
            field[2].number(info.min, info.max)};
  }
  if (info.kind == Kind::choice && field.is_text()) {
    const auto named = std::ranges::find(info.choices, text::lowercase(text::trim(field.text())));
    if (named == info.choices.end()) field.fail_unknown(info.name, field.text(), info.choices);
    return {static_cast<double>(named - info.choices.begin())};
  }
  return {static_cast<double>(
      field.integer(static_cast<std::int64_t>(info.min), static_cast<std::int64_t>(info.max)))};
}

std::vector<std::string_view> keys_of(effects::Type type) {
  std::vector<std::string_view> keys{"slot_gain"};
  for (const effects::ParameterInfo& info : effects::find_type(type)->parameters)
    keys.push_back(info.name);
  if (type == effects::Type::reverb) keys.emplace_back("preset");
  return keys;
}

EFXEAXREVERBPROPERTIES read_preset(const Field& field) {
  constexpr std::string_view kMacro = "efx_reverb_preset_";
  if (const std::string name = text::lowercase(field.text()); name.starts_with(kMacro)) {
    field.fail("a scene names a preset without the macro's prefix: " +
               text::suggest(name.substr(kMacro.size()), text::names_in(reverb_presets())));
  }
  return field.choice(reverb_presets(), "preset");
}

EffectChange read_values(const Fields& fields, effects::Type type) {
  EffectChange change;
  // The preset's values come first, so that the other keys replace them.
  if (type == effects::Type::reverb)
    fields.with("preset", [&](const Field& f) { add_preset(read_preset(f), change); });
  for (const effects::ParameterInfo& info : effects::find_type(type)->parameters)
    fields.with(info.name, [&](const Field& f) {
      change.values.emplace_back(info.name, read_parameter(f, info));
    });
  fields.with("slot_gain", [&](const Field& f) {
    change.slot_gain = read_number_or_gain(f, "slot_gain", 0, 1);
  });
  return change;
}

effects::Type read_type(const Field& effect) {
  std::vector<text::Named<effects::Type>> named;
  for (const effects::TypeInfo& info : effects::types()) {
    if (!info.name.empty()) named.push_back({info.name, info.type});
  }
  for (const auto& [key, value] : effect.members()) {
    if (text::equal_ignoring_case(key, "type")) return value.choice(named, "effect type");
  }
  effect.fail(R"(an effect needs a type, such as "type": "reverb")");
}

void read_effect(const Field& field, Effect& effect, Reading& reading) {
  const effects::Type type = read_type(field);
  effect.parameters = effects::Parameters(type);
  std::vector<std::string_view> keys = keys_of(type);
  keys.emplace_back("type");
  if (type == effects::Type::convolution) keys.insert(keys.end(), {"file", "channels"});
  const Fields fields(field, keys);
  read_values(fields, type).apply_to(effect);
  if (type == effects::Type::convolution && fields.all_known())
    effect.parameters.response = read_response(fields, reading);
}

}  // namespace

void read_effects(const Field& object, Reading& reading) {
  std::vector<Effect>& all = reading.scene.effects;
  for (const auto& member : object.members()) {
    const Field& field = member.second;
    if (all.size() == al::kMaxSlots)
      field.fail(fmt::format("more than the limit of {} effects", al::kMaxSlots));
    field.diagnostics().attempt([&] {
      if (std::ranges::count(all, member.first, &Effect::name) > 0)
        field.fail("duplicate key: there is an effect of this name already; rename one");
      read_effect(field, all.emplace_back(Effect{std::string(member.first), effects::Parameters()}),
                  reading);
    });
  }
}

int read_effect_name(const Field& field, const Reading& reading) {
  std::vector<std::string_view> names;
  for (const Effect& effect : reading.scene.effects) names.push_back(effect.name);
  const auto found = std::ranges::find(names, field.text());
  if (found == names.end()) field.fail_unknown("effect", field.text(), names);
  return static_cast<int>(found - names.begin());
}

EffectChange read_effect_change(const Field& field, int effect, const Reading& reading) {
  const effects::Type type = reading.scene.effects[effect].parameters.type;
  if (type == effects::Type::none) return {};  // the effect's error is already recorded
  EffectChange change = read_values(Fields(field, keys_of(type)), type);
  change.effect = effect;
  return change;
}

}  // namespace earshot::scene
