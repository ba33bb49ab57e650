#include "scene/json/write_json.h"

namespace earshot::scene {

void write_json(const Json& json, text::JsonWriter& writer) {
  if (const auto* object = std::get_if<Json::Object>(&json.value)) {
    writer.begin_object();
    for (const auto& [key, value] : *object) write_json(value, writer.key(key));
    writer.end();
  } else if (const auto* list = std::get_if<Json::Array>(&json.value)) {
    writer.begin_array();
    for (const Json& item : *list) write_json(item, writer);
    writer.end();
  } else if (const auto* words = std::get_if<std::string>(&json.value)) {
    writer.value(*words);
  } else if (const auto* number = std::get_if<double>(&json.value)) {
    writer.value(*number);
  } else if (const auto* flag = std::get_if<bool>(&json.value)) {
    writer.value(*flag);
  } else {
    writer.null();
  }
}

}  // namespace earshot::scene
