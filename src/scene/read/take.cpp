#include "scene/read/take.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "scene/game_values.h"
#include "scene/limits.h"
#include "scene/read/buses.h"
#include "scene/read/call_reader.h"
#include "scene/read/labels.h"
#include "scene/read/settings.h"
#include "scene/read/sound_checks.h"
#include "scene/read/sounds.h"

namespace earshot::scene {
namespace {

/// Reads one line of a file of calls. Its errors and warnings are reported at `name`, the scene's
/// key that names the file, with the file's line `number` in the message.
void read_call_line(std::string line, const Field& name, const inputs::Input& file,
                    std::int64_t number, CallReader& reader) {
  Diagnostics own("");
  own.attempt([&] {
    const Json json = parse_json(std::move(line));
    reader.read(Field(json, "", own));
  });
  for (const auto& [severity, where, message] : own.kept()) {
    const std::string placed = fmt::format("{}:{}: {}{}", file.shown(), number,
                                           where.path.empty() ? "" : where.path + ": ", message);
    if (severity == Diagnostic::Severity::error) name.fail(placed);
    name.warn(placed);
  }
}

/// Reads a JSON Lines file of calls, holding one line at a time.
void read_call_file(const Field& name, Reading& reading, CallReader& reader) {
  const inputs::Input file = reading.read_input(name, Input::Kind::calls);
  std::int64_t number = 0;
  const auto read_line = [&](std::string line, bool has_line_end) {
    // The first line may begin with the byte order mark of UTF-8.
    if (++number == 1 && line.starts_with("\xEF\xBB\xBF")) line.erase(0, 3);
    if (line.ends_with('\r')) line.pop_back();
    const std::string_view words = text::trim(line);
    if (words.empty() || words.starts_with("//")) return;
    if (!has_line_end && std::ranges::count(line, '{') != std::ranges::count(line, '}'))
      return name.warn(fmt::format(
          "{} is cut short in line {}, as by a crash or a full disk; it plays up to there",
          file.shown(), number));
    read_call_line(std::move(line), name, file, number, reader);
  };
  std::string line;
  const auto read_block = [&](std::string_view block) {
    reading.cancellation.throw_if_requested();
    // A zero byte in the first line suggests UTF-16.
    if (number == 0 && block.substr(0, block.find('\n')).find('\0') != std::string_view::npos)
      name.fail(file.shown() + " is not UTF-8; save it as that");
    for (std::size_t end = 0; (end = block.find('\n')) != std::string_view::npos;
         block.remove_prefix(end + 1)) {
      if (line.empty() && reader.read_plain(block.substr(0, end))) {
        ++number;
        continue;
      }
      line += block.substr(0, end);
      read_line(std::exchange(line, {}), /*has_line_end=*/true);
    }
    line += block;
  };
  try {
    file.read_blocks(read_block);
  } catch (const Fault&) {
    throw;
  } catch (const InputError& error) {
    name.fail(error.what());
  }
  if (number == 0 && line.empty())
    name.fail(fmt::format("{} is empty{}", file.shown(), kTakeRemedy));
  read_line(std::move(line), /*has_line_end=*/false);
}

/// Reads `calls`, which is a list or names a file. Returns the output frame of the last call.
Frame read_calls(const Field& field, Reading& reading, CallList& list, TakeSounds& sounds) {
  if (field.is_list()) {
    CallReader reader(list, sounds, reading.rate(), reading);
    for (std::size_t i = 0; i < field.size(); ++i) reader.read(field[i]);
    return reader.last_frame();
  }
  const Fields fields(field, {"file", "rate"});
  const Field* rate = fields.find("rate");
  CallReader reader(
      list, sounds,
      rate != nullptr ? static_cast<int>(rate->integer(kMinRate, kMaxRate)) : reading.rate(),
      reading);
  // Earshot 0.2 wrote no description. It hashed the sign of a zero, which a file of integers loses,
  // so a sound of its takes may be whole and yet have another hash.
  if (field.json().find("description") != nullptr) reader.require_matching_hashes();
  read_call_file(fields.need("file", "\"take.calls.jsonl\""), reading, reader);
  return reader.last_frame();
}

/// Refuses a track that jumps. A track is a value that changes over time, and a jump is a sudden
/// change in it. A track that overrides the calls is applied only once, so it must be one
/// continuous piece.
void refuse_jumps(const tracks::Track& track, std::string_view key, const Location& location) {
  if (track.piece_at(0).end > kMaxSeconds) return;
  throw Fault(
      location,
      fmt::format("in a take, a track of `{}` cannot jump; put its steps among the calls", key));
}

void refuse_jumps(const Settings& settings, const Location& location) {
  for (const auto& [attribute, track] : settings.assignments)
    refuse_jumps(track, al::info(attribute).name, location);
}

/// The settings of a source, a sound or `defaults` that override what the calls set.
void read_override(const Field& object, const Fields& fields, Reading& reading,
                   Settings& settings) {
  for (const std::string_view key : {"distance_model", "distance_delay", "offset", "sends"}) {
    if (const Field* field = fields.find(key))
      field->fail(key.starts_with("distance") ? "in a take, only `world` can hold this"
                                              : "in a take, only the calls can set this");
  }
  read_settings(fields, al::kSource, reading, settings);
  refuse_jumps(settings, object.location());
}

void read_override(const Field& object, const Fields& fields, Reading& reading, Source& source) {
  read_override(object, fields, reading, source.settings);
  fields.with("bus", [&](const Field& f) { source.bus = read_source_bus(f, reading); });
}

/// Reads one entry of a take's `sounds`.
void read_named_sound(std::string_view name, const Field& entry, Reading& reading,
                      TakeSounds& sounds) {
  if (name.empty()) entry.fail("the name is empty");
  if (reading.sound_name_uses.contains(text::lowercase(name)))
    entry.fail(
        "duplicate key: there is a sound of this name already, in some letter case; rename one");
  // A misspelt name in `--set` makes an entry that has no line and no file.
  if (entry.location().line == 0 && !entry.has("file") && !entry.has("files"))
    entry.fail_unknown("sound", name, sound_names(reading.scene.sounds));
  if (is_replaced(std::string(name), entry, reading))
    entry.fail("the calls of a take play files, so give these samples under the name of a file");
  const int index = reading.add_named_sound(name, entry.location());
  const std::vector<std::string_view> settings = setting_keys(al::kSource);
  for (const auto& [key, value] : entry.members()) {
    if (std::ranges::count(settings, key) > 0)
      value.fail(fmt::format("a sound's settings go in its `set`, as in `set.{}`", key));
  }
  const Fields fields(entry, {"file", "part", "files", "set", "labels"});
  Sound& sound = reading.scene.sounds[index];
  fields.with("set", [&](const Field& f) {
    read_override(f, Fields(f, settings), reading, sound.settings);
  });
  fields.with("labels", [&](const Field& f) { read_labels(f, sound); });
  sounds.read_files(entry, fields, index);
}

void read_source_overrides(const Fields& root, Reading& reading) {
  std::vector<std::string_view> keys = setting_keys(al::kSource);
  keys.emplace_back("bus");
  root.with("defaults", [&](const Field& f) {
    Source shared;
    read_override(f, Fields(f, keys), reading, shared);
    for (Source& source : reading.scene.sources) {
      source.settings = shared.settings;
      source.bus = shared.bus;
    }
  });
  keys.emplace_back("name");
  root.with("sources", [&](const Field& list) {
    for (std::size_t i = 0; i < list.size(); ++i) {
      const Field object = list[i];
      const Fields fields(object, keys);
      Source& source =
          reading.scene.sources[reading.read_source_name(fields.need("name", "\"source1\""))];
      source.location = object.location();
      read_override(object, fields, reading, source);
      if (source.is_idle) object.warn(describe_idle_override(source));
    }
  });
}

void check_unplayed_names(const Scene& scene, const Overrides& overrides,
                          Diagnostics& diagnostics) {
  if (diagnostics.errors() > 0) return;
  const std::vector<const Sound*> unplayed = unplayed_names(scene);
  for (const Sound* sound : unplayed) {
    if (!sound->settings.assignments.empty() && !overrides.allows_unplayed_tuning)
      diagnostics.error(sound->location, describe_unplayed_names({sound}));
  }
  if (!unplayed.empty() && diagnostics.errors() == 0)
    diagnostics.warn(unplayed.front()->location, describe_unplayed_names(unplayed));
}

}  // namespace

void read_take(const Fields& root, const Overrides& overrides, Reading& reading) {
  Scene& scene = reading.scene;
  for (const std::string_view key : {"room", "ground", "events"})
    root.with(
        key, [&](const Field& f) { f.fail(fmt::format("a scene with `calls` has no `{}`", key)); });
  root.with("effects", [](const Field& f) {
    f.fail("in a take, only the calls can set effects; change them in the game");
  });
  refuse_jumps(scene.listener, {.path = "listener"});
  for (const Bus& bus : scene.buses) refuse_jumps(bus.gain, "gain", bus.location);
  const auto list = std::make_shared<CallList>();
  TakeSounds sounds(*list, reading);
  root.with("sounds", [&](const Field& f) {
    for (const auto& member : f.members())
      f.diagnostics().attempt(
          [&] { read_named_sound(member.first, member.second, reading, sounds); });
  });
  const Field& calls = root.need("calls", "[]");
  const Frame end = read_calls(calls, reading, *list, sounds);
  sounds.finish(calls.diagnostics());
  check_unplayed_names(scene, overrides, calls.diagnostics());
  if (!scene.output.duration) scene.output.duration = end;
  scene.calls = list;
  read_source_overrides(root, reading);
}

}  // namespace earshot::scene
