#include "saving/sound_entries.h"

#include "text/escape.h"
#include "text/json_writer.h"

namespace earshot::saving {
namespace {

using text::JsonWriter;

/// Null if there is no value, or one of another type.
template <class Value>
const Value* value_as(const scene::Json* json) {
  return json != nullptr ? std::get_if<Value>(&json->value) : nullptr;
}

void read_stretch(const scene::Json& json, std::vector<SoundStretch>& stretches) {
  constexpr double kMostFrames = 0x1p53;
  const auto* file = value_as<std::string>(json.find("file"));
  if (file == nullptr) return;
  SoundStretch stretch{*file};
  if (json.find("part") != nullptr) {
    const auto* ends = value_as<scene::Json::Array>(json.find("part"));
    if (ends == nullptr || ends->size() != 2) return;
    std::array<Frame, 2> part{};
    for (std::size_t i = 0; i < part.size(); ++i) {
      const auto* frame = value_as<double>(&(*ends)[i]);
      if (frame == nullptr || *frame < 0 || *frame > kMostFrames) return;
      part[i] = static_cast<Frame>(*frame);
    }
    stretch.part = part;
  }
  stretches.push_back(std::move(stretch));
}

std::string list_of_stretches(std::span<const SoundStretch> stretches) {
  JsonWriter json(JsonWriter::Style::spaced);
  json.begin_array();
  for (const auto& [file, part] : stretches) {
    json.begin_object().member("file", file);
    if (part) json.key("part").array(*part);
    json.end();
  }
  return json.end().text();
}

}  // namespace

std::vector<SoundEntry> sound_entries(const scene::JsonText& scene) {
  std::vector<SoundEntry> entries;
  const auto* members = value_as<scene::Json::Object>(scene.find({"sounds"}));
  if (members == nullptr) return entries;
  for (const auto& [name, json] : *members) {
    if (scene::is_remark(name)) continue;
    SoundEntry& entry = entries.emplace_back(SoundEntry{name, {}});
    read_stretch(json, entry.stretches);
    if (const auto* list = value_as<scene::Json::Array>(json.find("files"))) {
      for (const scene::Json& item : *list) read_stretch(item, entry.stretches);
    }
  }
  return entries;
}

void point_sound_entry(scene::JsonText& scene, const std::string& name,
                       std::span<const SoundStretch> stretches) {
  const auto require_object = [&scene](scene::JsonText::Path path) {
    if (scene.find(path) == nullptr) scene.add_line(path, "{}");
    if (value_as<scene::Json::Object>(scene.find(path)) == nullptr) scene.set(path, "{}");
  };
  require_object({"sounds"});
  require_object({"sounds", name});
  const bool is_one = stretches.size() == 1;
  const auto& [file, part] = stretches.front();
  if (is_one) {
    scene.set({"sounds", name, "file"}, text::json_string(file));
  } else {
    scene.set({"sounds", name, "files"}, list_of_stretches(stretches));
  }
  scene.erase({"sounds", name, is_one ? "files" : "file"});
  if (is_one && part) {
    scene.set({"sounds", name, "part"}, JsonWriter(JsonWriter::Style::spaced).array(*part).text());
  } else {
    scene.erase({"sounds", name, "part"});
  }
}

}  // namespace earshot::saving
