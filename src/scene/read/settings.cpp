#include "scene/read/settings.h"

#include <fmt/format.h>

#include <bit>

#include "scene/limits.h"
#include "scene/read/attenuation.h"
#include "scene/read/sends.h"
#include "scene/read/tracks.h"
#include "scene/read/values.h"
#include "tracks/angle_tracks.h"

namespace earshot::scene {
namespace {

using al::Attribute;

/// Whether the attribute is a key of its own in a scene.
bool is_key(const al::AttributeInfo& info, al::Owner owner) {
  return (info.owners & owner) != 0 && info.is_scene_key;
}

tracks::OrientationTracks read_orientation(const Field& field, Reading& reading) {
  const Fields fields(field, {"at", "up", "yaw", "pitch", "roll", "quaternion"});
  if (const Field* quaternion = fields.find("quaternion")) {
    for (const std::string_view other : {"at", "up", "yaw", "pitch", "roll"}) {
      if (field.has(other)) field.fail(fmt::format("give either `quaternion` or `{}`", other));
    }
    return read_quaternion(*quaternion, reading);
  }
  if (!field.has("at") && !field.has("up")) {
    const auto angle = [&](std::string_view name) {
      const Field* given = fields.find(name);
      return given != nullptr
                 ? read_track(*given, {name, /*is_vector=*/false, -al::kAny, al::kAny}, reading)
                 : tracks::Track();
    };
    return tracks::orientation_tracks(angle("yaw"), angle("pitch"), angle("roll"));
  }
  if (field.has("yaw") || field.has("pitch") || field.has("roll")) {
    field.fail("give either `at` and `up`, or `yaw`, `pitch` and `roll`");
  }
  const auto vector = [&](Attribute attribute) {
    const Field* given = fields.find(al::info(attribute).name);
    return given != nullptr ? read_track(*given, shape_of(attribute), reading)
                            : tracks::Track(al::info(attribute).initial);
  };
  tracks::OrientationTracks tracks{vector(Attribute::at), vector(Attribute::up)};
  const auto at = tracks.at.constant();
  const auto up = tracks.up.constant();
  if (at && up && cross(*at, *up) == Vec3{}) {
    field.fail("`at` and `up` are parallel, or one is zero; give two different directions");
  }
  return tracks;
}

void read_attribute(const Field& field, const al::AttributeInfo& info, al::Owner owner,
                    Reading& reading, Settings& settings) {
  const Attribute attribute = al::attribute_of(info);
  if (info.kind == al::Kind::model) {
    settings.model = read_model(field);
  } else if (info.kind == al::Kind::curve) {
    settings.assign(attribute, tracks::Track(read_curve(field, reading)));
  } else if (info.kind == al::Kind::flag) {
    settings.assign(attribute, tracks::Track(field.flag() ? 1.0 : 0.0));
  } else if (owner == al::kWorld) {
    settings.assign(attribute, tracks::Track(field.number(info.min, info.max)));
  } else {
    settings.assign(attribute, read_track(field, shape_of(attribute), reading));
  }
}

std::vector<std::string_view> keys_for(al::Owner owner) {
  std::vector<std::string_view> keys;
  for (const al::AttributeInfo& info : al::kAttributes) {
    if (is_key(info, owner)) keys.push_back(info.name);
  }
  keys.emplace_back(owner == al::kListener ? "orientation" : "distance_delay");
  if (owner == al::kSource)
    keys.insert(keys.end(), {"offset", "filter", "sends", "attenuation", "spatialize"});
  return keys;
}

}  // namespace

const al::ModelInfo* read_model(const Field& field) {
  for (const al::ModelInfo& info : al::distance_models()) {
    // OpenAL's bindings for other languages leave the prefix AL_ out of a token's name.
    for (const std::string& name : {field.text(), "AL_" + field.text()}) {
      if (!name.empty() && text::equal_ignoring_case(info.token_name, name)) return &info;
    }
  }
  return al::find_model(al::token_of(field.choice(kModels, "distance model"), /*delayed=*/false));
}

tracks::ValueShape shape_of(Attribute attribute) {
  const al::AttributeInfo& info = al::info(attribute);
  return {info.name, info.kind == al::Kind::vector, info.min, info.max, is_gain(info.name)};
}

const std::vector<std::string_view>& setting_keys(al::Owner owner) {
  static const std::array kKeys{keys_for(al::kSource), keys_for(al::kListener),
                                keys_for(al::kWorld)};
  // The three kinds of owner are the bits 1, 2 and 4, in the order of kKeys.
  return kKeys[std::countr_zero(static_cast<unsigned>(owner))];
}

void read_settings(const Fields& fields, al::Owner owner, Reading& reading, Settings& settings) {
  for (const al::AttributeInfo& info : al::kAttributes) {
    if (!is_key(info, owner)) continue;
    fields.with(info.name,
                [&](const Field& f) { read_attribute(f, info, owner, reading, settings); });
  }
  fields.with("attenuation", [&](const Field& f) {
    // `attenuation` and `distance_curve` set the same attribute. If one is null, the other counts,
    // so that `--set` can swap one key for the other.
    if (const Field* drawn = fields.find("distance_curve"); drawn != nullptr && !drawn->is_null()) {
      if (f.is_null()) return;
      f.fail("give either `attenuation` or `distance_curve`; each replaces the distance model");
    }
    settings.assign(Attribute::distance_curve, tracks::Track(read_attenuation(f, settings)));
  });
  fields.with("spatialize", [&](const Field& f) {
    // A take's calls give this as OpenAL's number, in which 2 places only mono sounds.
    const std::int64_t choice = f.is_number() ? f.integer(0, 2) : std::int64_t{f.flag()};
    settings.assign(Attribute::spatialize, tracks::Track(static_cast<double>(choice)));
  });
  fields.with("filter", [&](const Field& f) { read_filter(f, reading, settings); });
  fields.with("sends", [&](const Field& f) { read_sends(f, reading, settings); });
  fields.with("distance_delay", [&](const Field& f) { settings.distance_delay = f.flag(); });
  fields.with("offset", [&](const Field& f) { settings.offset = f.number(0, kMaxSeconds); });
  fields.with("orientation", [&](const Field& f) {
    tracks::OrientationTracks tracks = read_orientation(f, reading);
    settings.assign(Attribute::at, std::move(tracks.at));
    settings.assign(Attribute::up, std::move(tracks.up));
  });
}

}  // namespace earshot::scene
