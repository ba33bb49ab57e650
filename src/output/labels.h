#pragma once

#include "scene/source.h"
#include "text/json_writer.h"

namespace earshot::output {

/// Writes the labels that the scene gives a source, as one JSON object.
inline void write_labels(const scene::Source& source, text::JsonWriter& json) {
  json.begin_object();
  for (const auto& [name, value, is_number] : source.labels)
    is_number ? json.key(name).raw(value) : json.member(name, value);
  json.end();
}

}  // namespace earshot::output
