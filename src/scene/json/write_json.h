#pragma once

#include "scene/json/json.h"
#include "text/json_writer.h"

namespace earshot::scene {

/// Writes a parsed value, with all that it contains, as the writer's next value.
void write_json(const Json& json, text::JsonWriter& writer);

}  // namespace earshot::scene
