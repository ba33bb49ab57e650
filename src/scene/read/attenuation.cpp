#include "scene/read/attenuation.h"

#include <fmt/format.h>

#include <algorithm>

namespace earshot::scene {
namespace {

using acoustics::Engine;
using acoustics::EngineCurve;
using acoustics::EngineModel;

/// The curve that the object's other keys change: the default curve of its `engine`, or else the
/// inherited one.
EngineCurve starting_curve(const Field& object, const Settings& inherited) {
  std::vector<text::Named<const Engine*>> engines;
  for (const Engine* engine : acoustics::engines()) engines.push_back({engine->name, engine});
  for (const auto& [key, field] : object.members()) {
    if (text::equal_ignoring_case(text::trim(key), "engine"))
      return EngineCurve(*field.choice(engines, "engine"));
  }
  const tracks::Track* track = inherited.find(al::Attribute::distance_curve);
  const auto* curve = track != nullptr ? track->piece_at(0).setting.curve() : nullptr;
  if (curve != nullptr && curve->engine) return *curve->engine;
  object.fail(fmt::format(
      "`engine` is missing: {}. Only a source that has an `attenuation` from `defaults` can "
      "leave it out",
      text::list_choices(text::names_in(engines))));
}

/// The field that has one of these spellings of a key, or null.
const Field* find_any(const Fields& fields, std::initializer_list<std::string_view> spellings) {
  const Field* found = nullptr;
  std::string_view found_as;
  for (const std::string_view spelling : spellings) {
    const Field* field = fields.find(spelling);
    if (field == nullptr) continue;
    if (found != nullptr)
      field->fail(fmt::format("`{}` and `{}` are the same key; remove one", found_as, spelling));
    found = field;
    found_as = spelling;
  }
  return found;
}

const EngineModel& read_engine_model(const Field& field, const Engine& engine) {
  std::vector<std::string_view> usable;
  for (const EngineModel& model : engine.models) {
    if (model.gain != nullptr) usable.push_back(model.names[0]);
  }
  const std::string_view word = text::trim(field.text());
  const auto model = std::ranges::find_if(engine.models, [&](const EngineModel& candidate) {
    return std::ranges::any_of(candidate.names, [&](std::string_view name) {
      return !name.empty() && text::equal_ignoring_case(name, word);
    });
  });
  if (model == engine.models.end())
    field.fail_unknown(fmt::format("{} model", engine.title), word, usable);
  if (model->gain != nullptr) return *model;
  field.fail(fmt::format("{}'s `{}` {}; give its gains as a `distance_curve`", engine.title,
                         model->names[0],
                         model->names[0] == "custom"
                             ? "is a drawn curve, and has no formula"
                             : "is left out, because its makers' public pages give no formula"));
}

std::vector<std::string_view> keys_of(const Engine& engine) {
  std::vector<std::string_view> keys{"engine", "model"};
  // The names in snake case come first, so that a suggestion prefers them.
  for (const auto& parameter : engine.parameters) keys.push_back(parameter.name);
  keys.insert(keys.end(), engine.model_keys.begin(), engine.model_keys.end());
  for (const auto& parameter : engine.parameters) keys.push_back(parameter.spelling);
  std::erase(keys, "");
  return keys;
}

}  // namespace

al::Setting read_attenuation(const Field& field, const Settings& inherited) {
  if (field.is_null()) return {};
  if (!field.is_object()) field.fail_expected(R"({"engine": NAME, ...} or null)");
  EngineCurve curve = starting_curve(field, inherited);
  const Engine& engine = *curve.engine;
  const Fields fields(field, keys_of(engine));
  if (const Field* model = find_any(fields, {"model", engine.model_keys[0], engine.model_keys[1]}))
    curve.set_model(read_engine_model(*model, engine));
  for (std::size_t i = 0; i < engine.parameters.size(); ++i) {
    const acoustics::EngineParameter& parameter = engine.parameters[i];
    if (const Field* value = find_any(fields, {parameter.name, parameter.spelling}))
      curve.give(i, value->number(parameter.min, parameter.max));
  }
  // For some values an engine has no published formula, and `objection` then says why.
  if (engine.objection != nullptr && fields.all_known()) {
    if (const std::string_view objection = engine.objection(curve); !objection.empty())
      field.fail(std::string(objection));
  }
  return al::Setting(std::make_shared<al::CurveValue>(acoustics::DistanceCurve{.engine = curve}));
}

}  // namespace earshot::scene
