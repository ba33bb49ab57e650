#include "scene/read/sources.h"

#include <fmt/format.h>

#include <cmath>

#include "scene/json/source_names.h"
#include "scene/limits.h"
#include "scene/read/buses.h"
#include "scene/read/labels.h"
#include "scene/read/settings.h"
#include "scene/read/sounds.h"
#include "scene/read/starts.h"
#include "scene/read/values.h"

namespace earshot::scene {
namespace {

std::string describe(const sound::Samples& sound) {
  return fmt::format("{} at {} Hz", text::count_of(sound.channels, "channel"), sound.rate);
}

std::vector<inputs::Sound> read_queue(const Field& list, Reading& reading) {
  if (list.size() == 0) list.fail("the queue is empty; list one sound or more");
  std::vector<inputs::Sound> sounds;
  for (std::size_t i = 0; i < list.size(); ++i) {
    const inputs::Sound& sound = sounds.emplace_back(read_sound(list[i], reading));
    const inputs::Sound& first = sounds.front();
    if (sound && sound->loop && list.size() > 1)
      list[i].fail("a sound with a `loop` cannot be in a queue");
    if (sound && first &&
        (sound->rate != first->rate || sound->channel_set() != first->channel_set())) {
      list[i].fail(
          fmt::format("this sound has {}, but the first has {}; a queue needs one format, "
                      "so convert it, or set `rate` or `mono`",
                      describe(*sound), describe(*first)));
    }
  }
  return sounds;
}

/// The total length; 0 if any of the sounds could not be read.
Frame frames_of(const std::vector<inputs::Sound>& sounds) {
  Frame frames = 0;
  for (const inputs::Sound& sound : sounds) {
    if (!sound) return 0;
    frames += sound->frames();
  }
  return frames;
}

/// Reads the keys that both a source and `defaults` can have. A sound with an error is left null.
void read_shared(const Fields& fields, Reading& reading, Source& source) {
  if (fields.find("sound") != nullptr || fields.find("queue") != nullptr) source.sounds = {nullptr};
  fields.with("sound", [&](const Field& f) {
    source.sounds = {read_sound(f, reading)};
    source.captures = f.is_text() ? reading.captures.contains(f.text()) : f.has("capture");
  });
  fields.with("queue", [&](const Field& f) {
    if (fields.find("sound") != nullptr) f.fail("give either `sound` or `queue`");
    source.captures = false;
    source.sounds = read_queue(f, reading);
  });
  if (fields.find("sound") != nullptr || fields.find("queue") != nullptr)
    source.frames = frames_of(source.sounds);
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
  if (source.sounds.empty() && fields.all_known()) {
    throw Fault(
        source.location,
        R"(the source has no sound; add "sound": {"signal": "sine"}, a name, or a `queue`)");
  }
  if (source.start && source.stop && *source.stop < *source.start) {
    throw Fault(place_of("stop"), "`stop` is before `start`; both are times on the scene's clock");
  }
  if (source.settings.offset) check_offset(source, *source.settings.offset, place_of("offset"));
}

void read_name(const Field& field, Reading& reading, Source& source) {
  if (field.text().empty()) field.fail("the name is empty");
  const auto index = static_cast<int>(reading.scene.sources.size() - 1);
  const auto [entry, is_new] = reading.source_indices.emplace(field.text(), index);
  source.name = field.text();
  if (is_new) return;
  field.fail(fmt::format("the source on line {} is already named {}; names must differ",
                         reading.scene.sources[entry->second].location.line,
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

void check_offset(const Source& source, double offset, const Location& location) {
  const auto frames = static_cast<double>(source.frames);
  if (frames == 0 || std::round(offset * source.sounds.front()->rate) < frames) return;
  throw Fault(location, fmt::format("the offset {} s is not inside the sound, which lasts {:.6g} s",
                                    offset, frames / source.sounds.front()->rate));
}

void read_sources(const Field& list, const Field* defaults, Reading& reading) {
  Diagnostics& diagnostics = list.diagnostics();
  std::vector<std::string_view> keys = setting_keys(al::kSource);
  keys.insert(keys.end(), {"sound", "queue", "start", "stop", "bus", "labels"});
  Source prototype;
  if (defaults != nullptr) {
    diagnostics.attempt([&] { read_shared(Fields(*defaults, keys), reading, prototype); });
  }
  keys.emplace_back("name");

  if (list.size() > kMaxSources) {
    list.fail(fmt::format("{} sources are more than the limit of {}", list.size(), kMaxSources));
  }
  reading.scene.sources.reserve(list.size());
  for (std::size_t i = 0; i < list.size(); ++i) {
    const Field field = list[i];
    Source& source = reading.scene.sources.emplace_back(prototype);
    source.location = field.location();
    diagnostics.attempt([&] {
      const Fields fields(field, keys);
      fields.with("name", [&](const Field& f) { read_name(f, reading, source); });
      read_shared(fields, reading, source);
      check_whole(source, fields);
    });
    reading.starts += std::ssize(source.restarts);
    if (reading.starts > kMaxStarts)
      field.fail(fmt::format("the scene has more than the limit of {} starts", kMaxStarts));
  }
  name_the_unnamed(reading);
}

}  // namespace earshot::scene
