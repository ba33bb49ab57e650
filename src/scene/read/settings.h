#pragma once

#include <string_view>
#include <vector>

#include "scene/read/reading.h"
#include "tracks/csv_keys.h"

/// Reads the OpenAL attributes of a source, the listener or the world. The readers throw Fault.
namespace earshot::scene {

/// The keys that `read_settings` reads for this kind of object.
const std::vector<std::string_view>& setting_keys(al::Owner owner);

/// Adds the values in `fields` to `settings`, in place of any earlier values of the same keys.
void read_settings(const Fields& fields, al::Owner owner, Reading& reading, Settings& settings);

/// A distance model, by its name in scenes or by the name of its OpenAL token.
const al::ModelInfo* read_model(const Field& field);

/// The kind and range of the values that a track of this attribute may hold.
tracks::ValueShape shape_of(al::Attribute attribute);

}  // namespace earshot::scene
