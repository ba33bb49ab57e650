#include "scene/read/sounds.h"

#include <fmt/format.h>

#include "files/reading.h"
#include "platform/paths.h"
#include "scene/limits.h"
#include "scene/read/sound_checks.h"
#include "scene/read/values.h"
#include "tracks/csv_cells.h"

namespace earshot::scene {
namespace {

using Shape = inputs::Signal::Shape;

constexpr auto kShapes = std::to_array<text::Named<Shape>>({
    {"sine", Shape::sine},
    {"noise", Shape::noise},
    {"impulse", Shape::impulse},
    {"constant", Shape::constant},
    {"sweep", Shape::sweep},
    {"silence", Shape::silence},
});

constexpr auto kScales = std::to_array<text::Named<bool>>({{"log", true}, {"linear", false}});

double read_frequency(const Field& field, int rate) {
  const double frequency = field.number(0, al::kAny);
  if (frequency > rate / 2.0) {
    field.warn(fmt::format("{} Hz is above half the signal's rate of {} Hz, so it aliases",
                           frequency, rate));
  }
  return frequency;
}

void read_sweep(const Fields& fields, inputs::Signal& sweep) {
  sweep.frequency = read_frequency(fields.need("from", "20"), sweep.rate);
  sweep.end_frequency = read_frequency(fields.need("to", "20000"), sweep.rate);
  const bool has_octaves =
      sweep.frequency >= al::kAboveZero && sweep.end_frequency >= al::kAboveZero;
  sweep.logarithmic = has_octaves;
  fields.with("scale", [&](const Field& f) {
    sweep.logarithmic = f.choice(kScales, "scale") && has_octaves;
    if (f.choice(kScales, "scale") && !has_octaves)
      f.fail("a `log` sweep cannot reach 0 Hz; use `linear`");
  });
}

inputs::Sound read_signal(const Field& field, const Field& shape, Reading& reading) {
  inputs::Signal signal{.shape = shape.choice(kShapes, "signal"), .rate = reading.rate()};
  std::vector<std::string_view> keys{"signal", "amplitude", "duration", "rate"};
  if (signal.shape == Shape::sine) keys.emplace_back("frequency");
  if (signal.shape == Shape::noise) keys.emplace_back("seed");
  if (signal.shape == Shape::sweep) keys.insert(keys.end(), {"from", "to", "scale"});
  const Fields fields(field, keys);

  fields.with("rate", [&](const Field& f) {
    signal.rate = static_cast<int>(f.integer(kMinRate, kMaxRate));
  });
  signal.frames = signal.rate;
  fields.with("duration", [&](const Field& f) {
    signal.frames = read_time(f, signal.rate);
    if (signal.frames == 0) f.fail("the signal would have no samples; make it longer");
  });
  fields.with("amplitude", [&](const Field& f) {
    const auto gain = f.is_text() ? tracks::parse_decibels(f.text()) : std::nullopt;
    signal.amplitude = gain && *gain <= al::kAny ? *gain : f.number(-al::kAny, al::kAny);
  });
  fields.with("frequency",
              [&](const Field& f) { signal.frequency = read_frequency(f, signal.rate); });
  fields.with("seed", [&](const Field& f) { signal.seed = read_seed(f); });
  if (signal.shape == Shape::sweep) read_sweep(fields, signal);
  return signal.frames > 0 ? reading.load(signal) : nullptr;
}

/// A sound's `loop`, as its begin and end in frames of the sound.
std::array<Frame, 2> read_loop(const Field& field, const inputs::LoadedSound& loaded) {
  const sound::Samples& sound = *loaded.sound;
  std::array<Frame, 2> loop{};
  if (field.is_text() && text::equal_ignoring_case(field.text(), "file")) {
    const auto& marked = loaded.labels.loop;
    const std::string& tag = loaded.labels.unclear_loop_tag;
    const std::string cause =
        tag.empty() ? "the file has no loop points"
                    : fmt::format(
                          "the file's tag {} is neither a whole number of frames nor a time "
                          "such as 1:02.5",
                          text::backticked(tag));
    const std::string message = cause + "; give the loop as [begin, end], in seconds";
    if (!marked) field.fail(message);
    if (!tag.empty()) field.warn(message);
    if (!marked->goes_forward)
      field.warn("the file's loop is to go backwards too, but plays forwards only");
    // Some editors write the end of a WAV loop as the frame after its last, so an end that is one
    // frame beyond the sound means the sound's end.
    const bool is_to_end = marked->end == kNever || marked->end == sound.frames() + 1;
    loop = {marked->begin, is_to_end ? sound.frames() : marked->end};
  } else {
    if (!field.is_list() || field.size() != 2)
      field.fail_expected(
          R"("file" or [begin, end]; to loop the whole, give the source "looping": true)");
    loop = {read_time(field[0], sound.rate), read_time(field[1], sound.rate)};
  }
  if (loop[0] >= loop[1] || loop[1] > sound.frames()) {
    field.fail(fmt::format("a loop from frame {} to {} does not lie in the sound's {}", loop[0],
                           loop[1], text::count_of(sound.frames(), "frame")));
  }
  return loop;
}

inputs::Sound read_file(const Fields& fields, const Field& name, Reading& reading) {
  inputs::SoundFile file{reading.read_input(name)};
  fields.with("channel", [&](const Field& f) {
    file.channel = static_cast<int>(f.integer(0, inputs::kMostFileChannels));
  });
  fields.with("mono", [&](const Field& f) {
    file.mono = f.flag();
    if (file.mono && file.channel) f.fail("give either `channel` or `mono`");
  });
  const spatial::OutputFormat& output = reading.scene.output.device;
  fields.with("channels", [&](const Field& f) {
    file.channels = f.choice(inputs::kChannelKinds, "kind of channels");
  });
  inputs::LoadedSound loaded;
  try {
    loaded = reading.load(file);
    if (const Field* loop = fields.find("loop")) {
      file.loop = read_loop(*loop, loaded);
      loaded = reading.load(file);
    }
  } catch (const Fault&) {
    throw;  // it is located at `loop` already
  } catch (const InputError& error) {
    name.fail(error.what());
  }
  check_channels(name, file, loaded, output);
  if (loaded.warning) name.warn(*loaded.warning);
  reading.file_labels.emplace(loaded.sound.get(), loaded.labels);
  return loaded.sound;
}

bool is_missing(const inputs::Input& file) {
  return !file.is_in_memory() && !files::is_there(file.name());
}

inputs::Sound read_definition(const Field& field, Reading& reading) {
  for (const auto& [key, value] : field.members()) {
    if (text::equal_ignoring_case(key, "signal")) return read_signal(field, value, reading);
  }
  if (field.has("capture")) {
    const Fields fields(field, {"capture", "fallback", "channel", "mono"});
    const Field& capture = fields.need("capture", "true");
    if (!capture.flag())
      capture.fail("this can only be true; for the file alone, write {\"file\": ...}");
    return read_file(fields, fields.need("fallback", "\"input.wav\""), reading);
  }
  const Fields fields(
      field, {"file", "channel", "channels", "mono", "loop", "signal", "capture", "one_of"});
  if (const Field* name = fields.find("file")) {
    if (reading.sounds_are_optional && is_missing(reading.resolve(*name)))
      return stand_in_sound(field.diagnostics(), reading).sounds.front();
    return read_file(fields, *name, reading);
  }
  if (fields.all_known()) field.fail(R"(a sound needs "file": "name.wav", or "signal": "sine")");
  return nullptr;
}

/// The caller's samples of this name, in place of an entry of `sounds`. They take the place of only
/// the entry's file, so its other keys say how to read them.
inputs::Sound read_replacement(const std::string& name, const Field& entry, Reading& reading) {
  const Json no_keys{Json::Object{}};
  const Json file{name, entry.json().line, entry.json().column};
  const Field bare(no_keys, "", entry.diagnostics());
  const Fields fields(entry.has("signal") || entry.has("one_of") ? bare : entry,
                      {"file", "channel", "channels", "mono", "loop", "capture", "fallback"});
  return read_file(fields, Field(file, "sounds." + name, entry.diagnostics()), reading);
}

/// What a valid definition's sound is named after: its signal, or its file's stem.
std::string word_for(const Field& definition, Reading& reading) {
  for (const auto& [key, value] : definition.members()) {
    const std::string word = text::lowercase(key);
    if (word == "signal") return text::lowercase(text::trim(value.text()));
    if (word == "file" || word == "fallback")
      return platform::path_text(reading.read_input(value).name().stem());
  }
  return "sound";
}

/// Gives the scene's sound at `index` the format of `samples`, and returns a clip of it.
Clip clip_of(const inputs::Sound& samples, int index, Reading& reading) {
  if (!samples) return unread_clips().front();
  Sound& sound = reading.scene.sounds[index];
  sound.rate = samples->rate;
  sound.channels = samples->channels;
  sound.frames = samples->frames();
  return {{samples}, {index}};
}

Clip read_named(const Field& field, Reading& reading) {
  const std::string& name = field.text();
  if (const auto found = reading.sounds.find(name); found != reading.sounds.end())
    return found->second;
  const std::set<std::string>& given = reading.resolver.sound_names();
  if (given.contains(name)) {
    const Json no_keys{Json::Object{}};
    const inputs::Sound sound =
        read_file(Fields(Field(no_keys, "", field.diagnostics()), {"file"}), field, reading);
    return reading.sounds[name] =
               clip_of(sound, reading.add_named_sound(name, field.location()), reading);
  }
  if (reading.sounds_are_optional) return stand_in_sound(field.diagnostics(), reading);
  std::vector<std::string_view> names(given.begin(), given.end());
  for (const auto& entry : reading.sounds) names.push_back(entry.first);
  if (name.find('.') != std::string::npos && !text::closest(name, names)) {
    field.fail(fmt::format("unknown sound {}: for a file, write {{\"file\": {}}}",
                           text::backticked(name), text::json_string(name)));
  }
  field.fail_unknown("sound", name, names);
}

Clips read_one_of(const Field& field, std::string_view owner, Reading& reading) {
  const Fields fields(field, {"one_of"});
  const Field& list = fields.need("one_of", R"(["step1", "step2"])");
  if (list.size() == 0) {
    list.fail(fmt::format("the `one_of`{} is empty; list one sound or more",
                          owner.empty() ? "" : " of " + text::backticked(owner)));
  }
  Clips clips(list.size(), unread_clips().front());
  for (std::size_t i = 0; i < list.size(); ++i) {
    field.diagnostics().attempt([&] {
      if (is_capture(list[i], reading))
        list[i].fail("live input cannot be in a `one_of`; give it a source of its own");
      clips[i] = read_sound(list[i], reading);
    });
  }
  return clips;
}

}  // namespace

bool is_replaced(const std::string& name, const Field& entry, const Reading& reading) {
  if (!reading.resolver.sound_names().contains(name)) return false;
  const Json* file = entry.json().find("file");
  const auto* spelling = file != nullptr ? std::get_if<std::string>(&file->value) : nullptr;
  return spelling == nullptr || *spelling != name;
}

bool is_capture(const Field& field, const Reading& reading) {
  return field.is_text() ? reading.captures.contains(field.text()) : field.has("capture");
}

Clips read_sound_or_one_of(const Field& field, std::string_view owner, Reading& reading) {
  if (field.has("one_of")) return read_one_of(field, owner, reading);
  if (field.is_list()) {
    field.fail(R"(expected one sound; to draw one for each play, write {"one_of": [...]}, )"
               "or to play them in a row, use `queue`");
  }
  const auto named = field.is_text() ? reading.one_ofs.find(field.text()) : reading.one_ofs.end();
  if (named != reading.one_ofs.end()) return named->second;
  return {read_sound(field, reading)};
}

Clip read_sound(const Field& field, Reading& reading) {
  if (field.is_text() ? reading.one_ofs.contains(field.text()) : field.has("one_of"))
    field.fail("a `one_of` cannot be inside a queue or another `one_of`; list its sounds here");
  if (field.is_text()) return read_named(field, reading);
  const inputs::Sound sound = read_definition(field, reading);
  if (!sound) return unread_clips().front();
  int& index = reading.unnamed_sounds.index_of(field.json(), *sound);
  if (index == kNoSound) {
    reading.scene.sounds.push_back(
        {.name = word_for(field, reading), .location = field.location()});
    index = static_cast<int>(reading.scene.sounds.size() - 1);
  }
  return clip_of(sound, index, reading);
}

Clip stand_in_sound(Diagnostics& diagnostics, Reading& reading) {
  static const Json kImpulse = parse_json(R"({"signal": "impulse"})");
  return read_sound(Field(kImpulse, "", diagnostics), reading);
}

void name_unnamed_sounds(Reading& reading) {
  for (Sound& sound : reading.scene.sounds) {
    if (!sound.is_named) sound.name = reading.claim_sound_name(sound.name);
  }
}

void mark_played_sounds(Scene& scene) {
  for (Source& source : scene.sources) {
    for (const Clip* clip : source.all_clips())
      source.sounds.insert(clip->indices.begin(), clip->indices.end());
    for (const int index : source.sounds) scene.sounds[index].is_played = true;
  }
}

void read_sounds(const Field& object, Reading& reading) {
  const auto members = object.members();
  reading.scene.sounds.reserve(members.size());
  for (const auto& member : members) {
    const Field& field = member.second;
    const std::string name(member.first);
    field.diagnostics().attempt([&] {
      const auto [entry, is_new] = reading.sounds.emplace(member.first, unread_clips().front());
      if (!is_new) field.fail("duplicate key: there is a sound of this name already; rename one");
      if (field.is_text()) field.fail_expected(R"({"file": "name.wav"} or {"signal": "sine"})");
      const bool is_given = is_replaced(name, field, reading);
      if (field.has("capture") && !is_given) reading.captures.emplace(member.first);
      if (field.has("one_of") && !is_given) {
        reading.one_ofs.emplace(member.first, unread_clips());
        reading.sound_name_uses.emplace(text::lowercase(member.first), 1);
      } else {
        const int index = reading.add_named_sound(member.first, field.location());
        entry->second = clip_of(
            is_given ? read_replacement(name, field, reading) : read_definition(field, reading),
            index, reading);
      }
    });
  }
  // A `one_of` may name sounds that are defined after it.
  for (const auto& member : members) {
    const auto entry = reading.one_ofs.find(member.first);
    if (entry == reading.one_ofs.end() || !member.second.has("one_of")) continue;
    object.diagnostics().attempt(
        [&] { entry->second = read_one_of(member.second, member.first, reading); });
    for (const Clip& clip : entry->second) {
      if (clip.is_read())
        reading.scene.sounds[clip.indices.front()].one_ofs.push_back(entry->first);
    }
  }
}

}  // namespace earshot::scene
