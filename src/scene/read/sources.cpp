#include "scene/read/sources.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "scene/json/source_names.h"
#include "scene/limits.h"
#include "scene/read/buses.h"
#include "scene/read/clips.h"
#include "scene/read/labels.h"
#include "scene/read/settings.h"
#include "scene/read/sounds.h"
#include "scene/read/starts.h"
#include "scene/read/values.h"
#include "scene/read/variation.h"

namespace earshot::scene {
namespace {

/// Reads the keys that both a source and `defaults` can have. A sound with an error is left null.
void read_shared(const Fields& fields, Reading& reading, Source& source) {
  if (std::optional<Clips> clips = read_clips(fields, source.name, reading)) {
    source.clips = std::move(*clips);
    const Field* sound = fields.find("sound");
    source.captures = sound != nullptr && is_capture(*sound, reading);
  }
  fields.with("vary", [&](const Field& f) { read_variation(f, source.variation); });
  fields.with("overlap", [&](const Field& f) { source.overlaps = f.flag(); });
  fields.with("stop", [&](const Field& f) {
    source.stop = f.is_null() ? std::nullopt : std::optional(read_time(f, reading.rate()));
  });
  fields.with("start", [&](const Field& f) { read_starts(f, reading, source); });
  fields.with("bus", [&](const Field& f) { source.bus = read_source_bus(f, reading); });
  fields.with("labels", [&](const Field& f) { read_labels(f, source); });
  read_settings(fields, al::kSource, reading, source.settings);
}

/// The checks that involve several keys, any of which may come from `defaults`.
void check_whole(const Source& source, const Fields& fields) {
  const auto place_of = [&](std::string_view key) {
    const Field* field = fields.find(key);
    return field != nullptr ? field->location() : source.location;
  };
  if (source.clips.empty() && fields.all_known()) {
    throw Fault(
        source.location,
        R"(the source has no sound; add "sound": {"signal": "sine"}, a name, or a `queue`)");
  }
  if (source.stop && source.starts.first() > source.stop) {
    throw Fault(place_of("stop"), "`stop` is before `start`; both are times on the scene's clock");
  }
  if (source.captures && source.has_varied_plays()) {
    throw Fault(
        place_of(source.overlaps ? "overlap" : "vary"),
        R"(live input cannot vary or overlap; give the source "vary": null and "overlap": false)");
  }
  if (!source.settings.offset) return;
  if (const auto problem = OffsetCheck(source.clips).problem_with(*source.settings.offset))
    throw Fault(place_of("offset"), *problem);
}

void read_name(const Field& field, Reading& reading, Source& source) {
  if (field.text().empty()) field.fail("the name is empty");
  const auto index = static_cast<int>(reading.scene.sources.size() - 1);
  const auto [entry, is_new] = reading.source_indices.emplace(field.text(), index);
  source.name = field.text();
  if (is_new) return;
  field.fail(fmt::format("{} is already named {}; names must differ",
                         reading.scene.sources[entry->second].location.path,
                         text::backticked(source.name)));
}

/// Runs once all sources are read, so that a default name never takes one that the user chose.
void name_the_unnamed(Reading& reading) {
  for (int index = 0; index < std::ssize(reading.scene.sources); ++index) {
    std::string& name = reading.scene.sources[index].name;
    if (!name.empty()) continue;
    name = default_source_name(index, [&](const std::string& free) {
      return reading.source_indices.emplace(free, index).second;
    });
  }
}

}  // namespace

void read_sources(const Field& list, const Field* defaults, Reading& reading) {
  Diagnostics& diagnostics = list.diagnostics();
  std::vector<std::string_view> keys = setting_keys(al::kSource);
  keys.insert(keys.end(), {"sound", "queue", "vary", "overlap", "start", "stop", "bus", "labels"});
  Source prototype;
  prototype.starts = Starts(std::vector<Frame>{0});
  // The `start` of `defaults`, if it is a valid object that describes repeated starts.
  std::optional<Field> default_interval;
  if (defaults != nullptr) {
    diagnostics.attempt([&] {
      const Fields fields(*defaults, keys);
      const int errors = diagnostics.errors();
      read_shared(fields, reading, prototype);
      const Field* start = fields.find("start");
      if (start != nullptr && start->is_object() && diagnostics.errors() == errors)
        default_interval = *start;
    });
  }
  keys.emplace_back("name");

  if (list.size() > kMaxSources) {
    list.fail(fmt::format("{} sources are more than the limit of {}", list.size(), kMaxSources));
  }
  reading.scene.sources.reserve(list.size());
  reading.scene.sounds.reserve(reading.scene.sounds.size() + list.size());  // each may define one
  for (std::size_t i = 0; i < list.size(); ++i) {
    const Field field = list[i];
    Source& source = reading.scene.sources.emplace_back(prototype);
    source.location = field.location();
    diagnostics.attempt([&] {
      const Fields fields(field, keys);
      fields.with("name", [&](const Field& f) { read_name(f, reading, source); });
      read_shared(fields, reading, source);
      // Repeated starts from `defaults` end at the source's own `stop`, unless they have `until`.
      if (default_interval && source.stop != prototype.stop && source.stop && !field.has("start"))
        read_starts(*default_interval, reading, source);
      if (reading.sounds_are_optional && source.clips.empty())
        source.clips = {stand_in_sound(diagnostics, reading)};
      check_whole(source, fields);
    });
    reading.starts += std::max<std::int64_t>(0, source.starts.count() - 1);
    if (reading.starts > kMaxStarts)
      field.fail(fmt::format("the scene has more than the limit of {} starts", kMaxStarts));
  }
  name_the_unnamed(reading);
}

}  // namespace earshot::scene
