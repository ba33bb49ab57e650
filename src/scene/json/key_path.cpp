#include "scene/json/key_path.h"

#include <span>

#include "text/escape.h"

namespace earshot::scene {

std::string KeyPath::spelling() const {
  std::string path = start_spelling_;
  const Json* json = start_;
  for (const std::uint32_t position : std::span(steps_).first(length_)) {
    if (const auto* list = std::get_if<Json::Array>(&json->value)) {
      path.append("[").append(std::to_string(position)).append("]");
      json = &(*list)[position];
    } else {
      const Json::Member& member = std::get<Json::Object>(json->value)[position];
      path.append(path.empty() ? "" : ".").append(text::printable(member.key));
      json = &member.value;
    }
  }
  return path;
}

}  // namespace earshot::scene
