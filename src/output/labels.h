#pragma once

#include "scene/source.h"
#include "text/json_writer.h"

namespace earshot::output {

/// Writes the labels that the scene gives a source, or a sound of a take, as one JSON object.
inline void write_labels(const std::vector<scene::Label>& labels, text::JsonWriter& json) {
  json.begin_object();
  for (const auto& [name, value, is_number] : labels)
    is_number ? json.key(name).raw(value) : json.member(name, value);
  json.end();
}

}  // namespace earshot::output
