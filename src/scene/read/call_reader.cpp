// A take's calls look like these:
//
//   {"at": 0, "source": "a", "do": "load", "sounds": [{"file": "engine.wav"}]}
//   {"at": {"frame": 4800}, "source": "a", "set": {"gain": 0.5}}
//
// Each JSON call becomes one or more Calls. A Call packs its arguments into the general members
// `flag`, `detail` and `value`; scene/calls.h says what those mean for each kind.

#include "scene/read/call_reader.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "inputs/intact_frames.h"
#include "scene/call_words.h"
#include "scene/limits.h"
#include "scene/read/plain_call.h"
#include "scene/read/settings.h"
#include "scene/read/sound_checks.h"
#include "scene/read/tracks.h"
#include "scene/read/values.h"
#include "scene/saved_sounds.h"
#include "tracks/limits.h"

namespace earshot::scene {
namespace {

using CallKind = Call::Kind;

constexpr Frame kLongerThanAnyQueue = al::QueueChange::kAllKept;

/// Two counts of frames, as the `value` of a Call.
Vec3 pack(Frame first, Frame second) {
  return {static_cast<double>(first), static_cast<double>(second)};
}

bool flag_in(const Fields& fields, std::string_view key, bool otherwise) {
  const Field* field = fields.find(key);
  return field != nullptr ? field->flag() : otherwise;
}

/// The whole number from 0 to `most` under `key`.
Frame count_in(const Fields& fields, std::string_view key, Frame most, Frame otherwise) {
  const Field* field = fields.find(key);
  return field != nullptr ? field->integer(0, most) : otherwise;
}

/// The number of an effect slot: 1 for "slot1", and so on, or 0 for null.
int read_slot(const Field& field) {
  if (field.is_null()) return 0;
  const double number =
      field.text().starts_with("slot") ? text::parse_number(field.text().substr(4)).value_or(0) : 0;
  if (number < 1 || number > al::kMaxSlots || number != std::floor(number))
    field.fail_expected(fmt::format("`slot1` to `slot{}`", al::kMaxSlots));
  return static_cast<int>(number);
}

/// An effect's type. Convolution is left out, because a program cannot ask OpenAL for it.
effects::Type read_call_effect(const Field& field) {
  std::vector<text::Named<effects::Type>> named;
  for (const effects::TypeInfo& info : effects::types()) {
    if (info.type != effects::Type::convolution)
      named.push_back({effect_word(info.type), info.type});
  }
  return field.choice(named, "effect type");
}

/// The fader is the gain through which a scene's buses act on a source. No program can set it.
bool is_set_by_calls(const al::AttributeInfo& info) {
  return attribute_of(info) != al::Attribute::fader;
}

}  // namespace

CallReader::CallReader(CallList& list, TakeSounds& sounds, int rate, Reading& reading)
    : list_(list), sounds_(sounds), rate_(rate), reading_(reading) {
  for (const al::AttributeInfo& info : al::kAttributes) {
    if (is_set_by_calls(info))
      attributes_.emplace(call_key(attribute_of(info)), attribute_of(info));
  }
}

/// Reads a time as frames of the output. A time that is written as an object counts frames at the
/// take's rate, and is converted to the nearest frame.
Frame CallReader::output_frames(const Field& time) const {
  if (!time.is_object()) return read_time(time, reading_.rate());
  return output_frames(read_time(time, rate_));
}

Frame CallReader::output_frames(Frame take_frames) const {
  return (take_frames * reading_.rate() + rate_ / 2) / rate_;
}

void CallReader::read(const Field& call) {
  const Fields fields(
      call, {"at", "source", "set", "listener", "world", "effect", "do", "double", "sounds", "loop",
             "frames", "kept", "playing", "offset", "start", "after"});
  const Field& at = fields.need("at", "1.5");
  const Frame frame = output_frames(at);
  if (frame < frame_) at.fail("time goes backwards; sort the calls");
  frame_ = frame;
  is_double_ = flag_in(fields, "double", false);
  const Field* source = fields.find("source");
  const Field* effect = fields.find("effect");
  const bool is_listener = flag_in(fields, "listener", false);
  const bool is_world = flag_in(fields, "world", false);
  const int targets =
      int{source != nullptr} + int{effect != nullptr} + int{is_listener} + int{is_world};
  const int actions = int{fields.find("do") != nullptr} + int{fields.find("set") != nullptr};
  if (targets == 0 && actions == 0) return;  // such a call only marks how long the take is
  if (targets != 1 || actions != 1)
    call.fail(
        R"(a call has one of "source", "effect", "listener" and "world", and either "do" or "set")");
  if (source != nullptr) return read_source_call(*source, fields);
  if (is_world && fields.find("do") != nullptr)
    return read_world_action(fields.need("do", ""), fields);
  if (effect != nullptr) return read_effect_call(*effect, fields.need("set", "{}"));
  read_values(fields.need("set", "{}"), is_world ? al::kWorld : al::kListener, /*source=*/0);
}

void CallReader::read_source_call(const Field& name, const Fields& fields) {
  std::vector<Source>& sources = reading_.scene.sources;
  const auto [entry, is_new] =
      reading_.source_indices.try_emplace(name.text(), static_cast<int>(sources.size()));
  const int source = entry->second;
  if (is_new) {
    if (name.text().empty() || source == kMaxSources)
      name.fail(fmt::format("a take has up to {} sources, each with a name", kMaxSources));
    sources.push_back({.name = name.text(), .call_target = source, .is_idle = true});
    states_.emplace_back();
  }
  const Field* action = fields.find("do");
  const bool creates = action != nullptr && text::equal_ignoring_case(action->text(), "create");
  if (creates && states_[source].exists) name.fail("the source exists already");
  if (!creates && !states_[source].exists)
    name.fail(R"(the source does not exist; it needs a "do": "create" first)");
  if (action == nullptr) return read_values(fields.need("set", "{}"), al::kSource, source);
  read_action(*action, source, fields);
}

void CallReader::read_action(const Field& action, int source, const Fields& fields) {
  using Transport = al::TransportCommand::Kind;
  constexpr auto kOthers =
      std::to_array<text::Named<CallKind>>({{"create", CallKind::create},
                                            {"delete", CallKind::remove},
                                            {"reset_delay", CallKind::reset_delay}});
  if (const auto* change = text::find_named(kQueueWords, action.text()))
    return read_queue_change(action, static_cast<int>(change->value), source, fields);
  if (const auto* other = text::find_named(kOthers, action.text())) {
    if (other->value != CallKind::reset_delay)
      states_[source] = {.exists = other->value == CallKind::create};
    return add({.kind = other->value, .target = source});
  }
  const auto* transport = text::find_named(kTransportWords, action.text());
  if (transport == nullptr) {
    std::vector<std::string_view> words = text::names_in(kOthers);
    std::ranges::copy(text::names_in(kQueueWords), std::back_inserter(words));
    std::ranges::copy(text::names_in(kTransportWords), std::back_inserter(words));
    action.fail_unknown("action", action.text(), words);
  }
  if (transport->value == Transport::play) reading_.scene.sources[source].is_idle = false;
  Frame frames = 0;
  // The offset is clamped, so that a take still plays if a sound file is replaced by a shorter one.
  if (transport->value == Transport::seek)
    frames = std::min(states_[source].queued_frames,
                      fields.need("offset", "0").integer(0, kLongerThanAnyQueue));
  if (const Field* start = fields.find("start");
      start != nullptr && transport->value == Transport::play)
    frames = output_frames(*start);
  // "playing" marks a pause of a source that the program saw as playing.
  add({.kind = CallKind::transport,
       .flag = flag_in(fields, "playing", false),
       .detail = static_cast<std::int16_t>(transport->value),
       .target = source,
       .value = {static_cast<double>(frames)}});
}

/// Adds a call that changes a source's queue. `kind` is an al::QueueChange::Kind: `replace` for
/// "load", `append` for "queue", `remove` for "unqueue", or `overwrite`.
void CallReader::read_queue_change(const Field& action, int kind, int source,
                                   const Fields& fields) {
  using Change = al::QueueChange::Kind;
  const auto change = static_cast<Change>(kind);
  SourceState& state = states_[source];
  // Frames that have left the queue may still be travelling to the listener. This many of them stay
  // readable.
  const Frame kept = count_in(fields, "kept", kLongerThanAnyQueue, al::QueueChange::kAllKept);
  if (change == Change::replace) state = {.exists = true};

  Frame frames = 0;  // how many are removed, or how many lie before the sound that overwrites
  if (change == Change::remove) {
    // A callback buffer, whose samples the program gives on demand, has no length. So its removal
    // is saved with a count beyond the length of any sound, which means the whole queue.
    const Field& count = fields.need("frames", "4096");
    frames = count.number() > kLongerThanAnyQueue ? state.queued_frames
                                                  : count.integer(0, state.queued_frames);
    state.queued_frames -= frames;
  } else if (change == Change::overwrite) {
    frames = read_overwrite(fields, source);
  } else {
    read_sounds(fields.need("sounds", R"([{"file": "name.wav"}])"), source);
  }

  Frame loop_begin = 0;
  Frame loop_end = state.queued_frames;
  const Field* loop = fields.find("loop");
  if (loop != nullptr) {
    if (change != Change::replace) action.fail("only `load` takes a `loop`");
    if (loop->size() != 2) loop->fail_expected("[begin, end], in frames");
    loop_end = (*loop)[1].integer(0, state.queued_frames);
    loop_begin = (*loop)[0].integer(0, loop_end);
  }

  // Unless the call has "playing": false, a sound that is playing goes on with the changed queue.
  const bool plays_on = change != Change::replace && flag_in(fields, "playing", true);
  // A source is a stream if its queue changes while it plays, or if it has a callback buffer. Such
  // a buffer is saved with an empty loop.
  const bool is_callback = loop != nullptr && loop_end == 0;
  Source& scene_source = reading_.scene.sources[source];
  const bool was_ever_played = !scene_source.is_idle;
  if (is_callback || (plays_on && was_ever_played)) scene_source.is_stream = true;

  add({.kind = CallKind::queue,
       .flag = plays_on,
       .detail = static_cast<std::int16_t>(kind),
       .target = source,
       .value = change == Change::replace ? pack(loop_begin, loop_end) : pack(frames, kept)});
}

/// Reads the one sound that is written over a part of the queue, which keeps its length. Returns
/// how many frames of the queue lie before the new sound.
Frame CallReader::read_overwrite(const Fields& fields, int source) {
  const Field& list = fields.need("sounds", R"([{"file": "name.wav"}])");
  if (list.size() != 1) list.fail_expected("one sound");
  const Frame length = states_[source].queued_frames;
  read_sounds(list, source);
  // Reading the sound has lengthened the queue. This notes by how much, and undoes it.
  const Frame written = std::exchange(states_[source].queued_frames, length) - length;
  if (written > length) list.fail("this sound is longer than the queue that it overwrites");
  return fields.need("frames", "0").integer(0, length - written);
}

void CallReader::read_sounds(const Field& list, int source) {
  SourceState& state = states_[source];
  for (std::size_t i = 0; i < list.size(); ++i) {
    const SoundPart part = read_sound_part(list[i]);
    if (part.frames() == 0) continue;
    const CallSounds::Format& format = list_.sounds()->format(part.file);
    if (state.queued_frames > 0 && format != state.format)
      list[i].fail("this sound differs in rate or channels from those in the queue");
    state.queued_frames += part.frames();
    state.format = format;
    add(Call::for_part(source, part));
  }
}

SoundPart CallReader::read_sound_part(const Field& field) {
  const Fields fields(field, {"file", "part", "channels"});
  const Field& name = fields.need("file", "\"name.wav\"");
  inputs::SoundFile file{.input = reading_.read_input(name), .may_be_empty = true};
  if (const Field* channels = fields.find("channels"))
    file.channels = channels->choice(inputs::kChannelKinds, "kind of channels");
  if (const Field* part = fields.find("part")) file.part = read_part(*part);
  inputs::SoundFile key = file;
  if (key.part) key.part = {0, 0};
  try {
    const auto known = files_.find(key);
    if (known == files_.end()) return files_[key] = add_file(name, file);
    if (!file.part) return known->second;
    const SoundPart part{known->second.file, (*file.part)[0], (*file.part)[1]};
    // Decoding the part finds any error before the render.
    if (part.end > intact_frames_[part.file]) static_cast<void>(list_.sounds()->load(part));
    return part;
  } catch (const Fault&) {
    throw;  // this kind of InputError already has its place in the file
  } catch (const InputError& error) {
    name.fail(
        fmt::format("{}{}", error.what(), is_saved_sound(file.input.name()) ? kTakeRemedy : ""));
  }
}

SoundPart CallReader::add_file(const Field& name, const inputs::SoundFile& file) {
  const inputs::LoadedSound loaded = inputs::decode(file, reading_.cancellation);
  check_channels(name, file, loaded, reading_.scene.output.device);
  check_take_sound(name, file, loaded, must_hashes_match_);
  intact_frames_.push_back(file.part ? inputs::intact_frames(file.input, *loaded.sound) : 0);
  const auto [begin, end] = file.part.value_or(std::array{Frame{0}, loaded.sound->frames()});
  return list_.sounds()->add(file, {.begin = begin, .end = end, .is_whole = !file.part},
                             loaded.sound);
}

void CallReader::read_world_action(const Field& action, const Fields& fields) {
  constexpr auto kWords =
      std::to_array<text::Named<Call>>({{"defer", {.kind = CallKind::hold, .flag = true}},
                                        {"process", {.kind = CallKind::hold}},
                                        {"suspend", {.kind = CallKind::suspend}},
                                        {"resume", {.kind = CallKind::suspend, .value = {-1}}}});
  // "defer" holds changes back until "process". "suspend" pauses the device, once any time in
  // `after` has passed. "resume" is the same kind of call, marked by the value -1.
  Call call = action.choice(kWords, "action");
  const Field* after = fields.find("after");
  if (after != nullptr && call.kind == CallKind::suspend && call.value.x == 0)
    call.value.x = static_cast<double>(output_frames(*after));
  add(call);
}

Vec3 CallReader::read_numbers(const Field& field, bool is_vector) const {
  const auto number = [this](const Field& part) {
    const double value = part.number();
    // OpenAL takes floats, so this gives the value that the program passed.
    return is_double_ ? value : static_cast<float>(value);
  };
  if (!is_vector) return {number(field)};
  if (!field.is_list() || field.size() != 3) field.fail_expected("three numbers, [x, y, z]");
  return {number(field[0]), number(field[1]), number(field[2])};
}

Vec3 CallReader::read_value(const Field& field, al::Attribute attribute) {
  const al::AttributeInfo& info = al::info(attribute);
  if (info.kind == al::Kind::flag) return {field.flag() ? 1.0 : 0.0};
  if (info.kind == al::Kind::model) return {static_cast<double>(read_model(field)->token)};
  // A curve is kept in the list, and the value is its index there, or -1 for none.
  if (info.kind == al::Kind::curve)
    return {field.is_null() ? -1.0 : list_.add_curve(read_curve(field, reading_))};
  if (al::is_send_slot(attribute)) return {static_cast<double>(read_slot(field))};
  const Vec3 value = read_numbers(field, info.kind == al::Kind::vector);
  if (!al::accepts(attribute, value))
    field.fail_expected("a value " + tracks::describe_range(info.min, info.max));
  return value;
}

void CallReader::read_values(const Field& values, al::Owner owner, int source) {
  const CallKind kind = owner == al::kSource     ? CallKind::set_source
                        : owner == al::kListener ? CallKind::set_listener
                                                 : CallKind::set_world;
  for (const auto& [key, field] : values.members()) {
    const auto found = attributes_.find(key);
    if (found != attributes_.end() && (al::info(found->second).owners & owner) != 0) {
      add({.kind = kind,
           .detail = static_cast<std::int16_t>(found->second),
           .target = source,
           .value = read_value(field, found->second)});
    } else if (const auto* capability = text::find_named(kCapabilityWords, key);
               capability != nullptr && owner == al::kWorld) {
      add({.kind = CallKind::enable,
           .flag = field.flag(),
           .value = {static_cast<double>(capability->value)}});
    } else {
      std::vector<std::string_view> keys;
      for (const al::AttributeInfo& info : al::kAttributes) {
        if ((info.owners & owner) != 0 && is_set_by_calls(info))
          keys.push_back(call_key(attribute_of(info)));
      }
      field.fail_unknown("key", key, keys);
    }
  }
}

void CallReader::read_effect_call(const Field& name, const Field& values) {
  const int target = read_slot(name);
  if (target == 0) name.fail_expected("a slot's name");
  al::SlotSettings& slot = slots_[target];
  for (const auto& [key, field] : values.members()) {
    const std::span parameters = effects::find_type(slot.parameters.type)->parameters;
    if (const auto* info = text::find_named(parameters, key)) {
      const Vec3 value = read_numbers(field, info->kind == effects::ParameterInfo::Kind::vector);
      if (!effects::accepts(*info, value))
        field.fail_expected("a value " + tracks::describe_range(info->min, info->max));
      add({.kind = CallKind::effect_value,
           .detail = static_cast<std::int16_t>(info - parameters.data()),
           .target = target,
           .value = value});
    } else if (key == "type") {
      slot.parameters.type = read_call_effect(field);
      add({.kind = CallKind::effect_type,
           .target = target,
           .value = {static_cast<double>(slot.parameters.type)}});
    } else if (key == "slot_gain") {
      // A slot's gain has the same range as a filter's.
      slot.gain = read_value(field, al::Attribute::filter_gain).x;
    } else if (key == "send_auto") {
      slot.send_auto = field.flag();
    } else if (key == "target") {
      // Sets the slot's target, and follows the chain of targets to see if it leads back here.
      for (auto next = slot.target = static_cast<al::SlotName>(read_slot(field));
           next != al::SlotName{}; next = slots_[static_cast<int>(next)].target) {
        if (static_cast<int>(next) == target)
          field.fail("the slots would feed each other in a circle");
      }
    } else {
      std::vector<std::string_view> keys = text::names_in(parameters);
      keys.insert(keys.end(), {"type", "slot_gain", "send_auto", "target"});
      field.fail_unknown("key", key, keys);
    }
  }
  add({.kind = CallKind::effect_slot,
       .flag = slot.send_auto,
       .target = target,
       .value = {slot.gain, static_cast<double>(slot.target)}});
}

bool CallReader::read_plain(std::string_view line) {
  PlainCall call;
  if (!call.parse(line) || call.frame > static_cast<Frame>(kMaxSeconds) * rate_) return false;
  const Frame frame = output_frames(call.frame);
  if (frame < frame_) return false;
  const al::Owner owner = call.source.empty() ? al::kListener : al::kSource;
  int source = 0;
  if (owner == al::kSource) {
    const auto known = reading_.source_indices.find(std::string(call.source));
    if (known == reading_.source_indices.end() || !states_[known->second].exists) return false;
    source = known->second;
  }
  std::array<al::Attribute, PlainCall::kMostValues> attributes{};
  for (std::size_t i = 0; i < call.count; ++i) {
    const auto& [key, is_vector, numbers] = call.values[i];
    const auto found = attributes_.find(key);
    if (found == attributes_.end()) return false;
    const al::AttributeInfo& info = al::info(attributes[i] = found->second);
    if ((info.owners & owner) == 0 ||
        info.kind != (is_vector ? al::Kind::vector : al::Kind::number) ||
        !al::accepts(attributes[i], numbers))
      return false;
  }
  frame_ = frame;
  for (std::size_t i = 0; i < call.count; ++i) {
    add({.kind = owner == al::kSource ? CallKind::set_source : CallKind::set_listener,
         .detail = static_cast<std::int16_t>(attributes[i]),
         .target = source,
         .value = call.values[i].numbers});
  }
  return true;
}

}  // namespace earshot::scene
