#pragma once

#include <string>
#include <unordered_set>
#include <vector>

#include "scene/json/json.h"

namespace earshot::scene {

/// The name for a source that has none: `source1` at index 0, and so on, with underscores added
/// until it is unique. `claim(name)` reserves a name, and returns false if another source has it.
template <class Claim>
std::string default_source_name(std::size_t index, const Claim& claim) {
  std::string name = "source" + std::to_string(index + 1);
  while (!claim(name)) name += '_';
  return name;
}

/// The names that the items of `sources` will have once the scene is read.
inline std::vector<std::string> source_names(const Json::Array& sources) {
  std::vector<std::string> names;
  for (const Json& source : sources) {
    const Json* name = source.find("name");
    const auto* text = name != nullptr ? std::get_if<std::string>(&name->value) : nullptr;
    names.push_back(text != nullptr ? *text : "");
  }
  std::unordered_set<std::string> taken(names.begin(), names.end());
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (names[i].empty())
      names[i] = default_source_name(
          i, [&](const std::string& name) { return taken.insert(name).second; });
  }
  return names;
}

}  // namespace earshot::scene
