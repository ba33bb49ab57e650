// The schema is schema_base.json, filled in from the tables that the readers use, so that the two
// cannot disagree. It must be edited as a tree and printed with sorted keys, so it is built with
// nlohmann::json. text::JsonWriter can only append.
#include "scene/read/schema.h"

#include <nlohmann/json.hpp>

#include <algorithm>

#include "acoustics/engine_curve.h"
#include "scene/limits.h"
#include "scene/materials.h"
#include "scene/read/csv_options.h"
#include "scene/read/microphones.h"
#include "scene/read/reverb_presets.h"
#include "scene/read/settings.h"
#include "scene/read/values.h"
#include "scene/read/versions.h"

namespace earshot::scene {
namespace {

using Schema = nlohmann::json;

/// The text of schema_base.json, which has all that no table describes. Until `complete` has run,
/// its references are bare names, and its objects allow any key.
constexpr std::string_view kSchemaBase =
#include "schema_base.json.inc"
    ;

Schema reference(const char* name) { return Schema::object({{"$ref", name}}); }

template <class Table>
Schema names_of(const Table& table) {
  return Schema::object({{"enum", text::names_in(table)}});
}

Schema schema_of(const al::AttributeInfo& info, al::Owner owner) {
  Schema schema = Schema::object({{"description", info.description}});
  Schema& forms = schema["anyOf"];
  if (info.kind == al::Kind::vector) forms.push_back(reference("vector"));
  if (info.kind == al::Kind::curve)
    forms = Schema::array({reference("curve"), Schema::object({{"type", "null"}})});
  if (info.kind == al::Kind::flag) forms.push_back(Schema::object({{"type", "boolean"}}));
  if (info.kind == al::Kind::choice) {
    forms = Schema::array(
        {Schema::object({{"type", "boolean"}}),
         Schema::object({{"type", "integer"}, {"minimum", info.min}, {"maximum", info.max}})});
  }
  if (info.kind == al::Kind::model) {
    forms.push_back(names_of(kModels));
    for (const al::ModelInfo& model : al::distance_models()) {
      if (!model.token_name.empty()) forms[0]["enum"].push_back(model.token_name);
    }
  }
  if (info.kind != al::Kind::number) return schema;
  forms.push_back(
      Schema::object({{"type", "number"}, {"minimum", info.min}, {"maximum", info.max}}));
  if (owner != al::kWorld) forms.push_back(reference(is_gain(info.name) ? "keyed_gain" : "keyed"));
  if (is_gain(info.name)) forms.push_back(reference("decibels"));
  schema["default"] = info.initial.x;
  return schema;
}

Schema schema_of(const effects::ParameterInfo& info) {
  using Parameter = effects::ParameterInfo::Kind;
  Schema number = Schema::object(
      {{"type",
        info.kind == Parameter::number || info.kind == Parameter::vector ? "number" : "integer"},
       {"minimum", info.min},
       {"maximum", info.max}});
  if (info.kind == Parameter::vector)
    return Schema::object({{"description", info.description},
                           {"type", "array"},
                           {"items", number},
                           {"minItems", 3},
                           {"maxItems", 3}});
  Schema schema = Schema::object({{"description", info.description},
                                  {"default", info.initial},
                                  {"anyOf", Schema::array({number})}});
  if (info.kind == Parameter::flag)
    schema["anyOf"].push_back(Schema::object({{"type", "boolean"}}));
  if (info.kind == Parameter::choice)
    schema["anyOf"].push_back(Schema::object({{"enum", info.choices}}));
  if (is_gain(info.name)) schema["anyOf"].push_back(reference("decibels"));
  return schema;
}

/// One schema for each type of effect. The key `type` is optional in them, as an event's `set` has
/// none.
Schema effect_forms(const Schema& slot_gain) {
  Schema forms = Schema::array();
  for (const effects::TypeInfo& type : effects::types()) {
    if (type.name.empty()) continue;
    Schema properties = Schema::object(
        {{"type", Schema::object({{"const", type.name}})}, {"slot_gain", slot_gain}});
    for (const effects::ParameterInfo& info : type.parameters)
      properties[std::string(info.name)] = schema_of(info);
    if (type.type == effects::Type::reverb) {
      properties["preset"] = names_of(reverb_presets());
      properties["preset"]["description"] =
          "One of EFX's standard places. It sets every parameter, and the other keys change it.";
    }
    if (type.type == effects::Type::convolution) {
      properties["file"] = Schema::object(
          {{"description", "An impulse response of up to 16 channels."}, {"type", "string"}});
      properties["channels"] = names_of(inputs::kChannelKinds);
      properties["channels"]["description"] =
          "What the response's channels are, whatever its file says.";
    }
    forms.push_back(Schema::object({{"properties", properties}}));
  }
  return forms;
}

/// The schema of `attenuation` for one audio engine. The key `engine` is optional, as a source may
/// inherit it from `defaults`.
Schema schema_of(const acoustics::Engine& engine) {
  Schema models = Schema::array();
  for (const acoustics::EngineModel& model : engine.models) {
    for (const std::string_view name : model.names) {
      if (model.gain != nullptr && !name.empty()) models.push_back(name);
    }
  }
  Schema properties = Schema::object({{"engine", Schema::object({{"const", engine.name}})}});
  properties["model"] = Schema::object({{"enum", models}, {"default", models[0]}});
  for (const std::string_view key : engine.model_keys)
    properties[std::string(key)] = properties["model"];
  for (const acoustics::EngineParameter& parameter : engine.parameters) {
    for (const std::string_view key : {parameter.name, parameter.spelling}) {
      properties[std::string(key)] = Schema::object({{"type", "number"},
                                                     {"default", parameter.initial},
                                                     {"minimum", parameter.min},
                                                     {"maximum", parameter.max}});
    }
  }
  properties.erase("");  // stands for each spelling that the engine does not have
  return Schema::object({{"title", engine.title}, {"properties", properties}});
}

Schema attenuation_schema() {
  Schema forms = Schema::array({Schema::object({{"type", "null"}})});
  for (const acoustics::Engine* engine : acoustics::engines()) forms.push_back(schema_of(*engine));
  return Schema::object(
      {{"description", "Another engine's gain over distance, in place of the distance model's."},
       {"anyOf", forms}});
}

/// Expands bare references, and makes each object refuse all keys but its own, `description` and
/// `$schema`.
void complete(Schema& schema) {
  if (!schema.is_structured()) return;
  for (Schema& child : schema) complete(child);
  if (schema.contains("$ref"))
    schema["$ref"] = "#/definitions/" + schema["$ref"].get<std::string>();
  // In an object of names, such as `buses`, text under one of those two keys is a remark too.
  if (schema.contains("additionalProperties") && schema["additionalProperties"].contains("$ref")) {
    const Schema member = schema["additionalProperties"];
    schema["patternProperties"][R"(^(description|\$schema)$)"]["anyOf"] =
        Schema::array({Schema::object({{"type", "string"}}), member});
  }
  if (!schema.contains("properties")) return;
  schema["type"] = "object";
  schema["additionalProperties"] = false;
  for (const char* remark : {"description", "$schema"})
    schema["properties"][remark]["type"] = "string";
}

}  // namespace

std::string json_schema() {
  Schema schema = Schema::parse(kSchemaBase);
  for (std::size_t version = 1; version <= kVersions.size(); ++version)
    schema["properties"]["version"]["enum"].push_back(version);
  Schema& definitions = schema["definitions"];
  definitions["layout"] = names_of(kLayouts);
  definitions["format"] = names_of(audiofile::kEncodings);
  definitions["resampler"] = names_of(kResamplers);
  definitions["binaural"] = names_of(kBinauralMethods);
  definitions["still_sources"] = names_of(kStillSources);
  definitions["wav_header"] = names_of(audiofile::kWavHeaders);
  definitions["axis"] = names_of(kAxisWords);
  definitions["time_unit"] = names_of(kTimeUnits);
  definitions["gaps"] = names_of(kGapRules);
  definitions["material"] = names_of(kMaterials);
  definitions["pattern"] = names_of(kPatterns);
  definitions["walls"]["properties"]["default"] = reference("absorption");
  for (const std::string_view wall : kWalls)
    definitions["walls"]["properties"][std::string(wall)] = reference("absorption");
  definitions["state"] = names_of(kStates);
  // "keyed" is a value that is given by keyframes. It has `wrap` only beside `columns`, unless it
  // is an angle. A gain adds `in_db`.
  definitions["keyed_angle"] = definitions["keyed"];
  definitions["keyed_angle"]["properties"]["wrap"] = Schema::object(
      {{"description", "True for the shorter way between keys, false for the numbers as written."},
       {"type", "boolean"}});
  definitions["keyed"]["dependencies"]["wrap"] = Schema::array({"columns"});
  definitions["keyed"]["properties"]["wrap"] = definitions["keyed_angle"]["properties"]["wrap"];
  definitions["keyed_gain"] = definitions["keyed"];
  definitions["keyed_gain"]["properties"]["in_db"] = definitions["curve"]["properties"]["in_db"] =
      Schema::object({{"description",
                       "Whether the gain moves evenly in dB between keys. In version 2 it does by "
                       "default if every key is in dB."},
                      {"type", "boolean"}});
  definitions["rate"]["minimum"] = kMinRate;
  definitions["rate"]["maximum"] = kMaxRate;
  for (const std::string_view column : kTraceColumns) {
    definitions["expectation"]["properties"][std::string(column)]["type"] =
        Schema::array({"number", "string"});
  }
  for (const auto& [name, owner] :
       {std::pair{"source", al::kSource}, {"listener", al::kListener}, {"world", al::kWorld}}) {
    for (const std::string_view key : setting_keys(owner)) {
      const auto* info = std::ranges::find(al::kAttributes, key, &al::AttributeInfo::name);
      if (info != al::kAttributes.end())
        definitions[name]["properties"][std::string(key)] = schema_of(*info, owner);
    }
  }
  // `gain`, `gain_hf` and `gain_lf` are three consecutive attributes.
  for (int i = 0; i < 3; ++i) {
    const al::AttributeInfo& info = al::info(al::Attribute::filter_gain + i);
    for (const char* name : {"filter", "send"})
      definitions[name]["properties"][std::string(info.name)] = schema_of(info, al::kSource);
  }
  definitions["source"]["properties"]["attenuation"] = attenuation_schema();
  Schema& bus_gain = definitions["bus"]["properties"]["gain"];
  bus_gain = schema_of(al::info(al::Attribute::gain), al::kSource);
  bus_gain["description"] = al::info(al::Attribute::fader).description;
  // A slot's gain has the range of a filter's. Passing kWorld leaves out the form with keyframes.
  definitions["effect"]["anyOf"] =
      effect_forms(schema_of(al::info(al::Attribute::filter_gain), al::kWorld));
  complete(schema);
  return schema.dump(2) + '\n';
}

}  // namespace earshot::scene
