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

/// Calls `visit` with the name and the labels of each source that has any. In a take, the sounds
/// have the labels.
template <class Visit>
void visit_labels(const scene::Scene& scene, const Visit& visit) {
  const auto visit_all = [&](const auto& all) {
    for (const auto& item : all) {
      if (!item.labels.empty()) visit(item.name, item.labels);
    }
  };
  scene.calls ? visit_all(scene.sounds) : visit_all(scene.sources);
}

inline bool has_labels(const scene::Scene& scene) {
  bool has_any = false;
  visit_labels(scene, [&](const auto& /*name*/, const auto& /*labels*/) { has_any = true; });
  return has_any;
}

/// Writes a scene's labels as one JSON object, under the names of `visit_labels`.
inline void write_labels(const scene::Scene& scene, text::JsonWriter& json) {
  json.begin_object();
  visit_labels(scene,
               [&](const auto& name, const auto& labels) { write_labels(labels, json.key(name)); });
  json.end();
}

}  // namespace earshot::output
