#include "scene/read/take_sounds.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "al/commands.h"
#include "files/reading.h"
#include "platform/paths.h"
#include "scene/read/sounds.h"
#include "scene/read/values.h"

namespace earshot::scene {
namespace {

using QueueAction = al::QueueChange::Kind;
using Command = al::TransportCommand::Kind;

bool is_silent(const sound::Samples& samples) {
  return !samples.store && std::ranges::all_of(samples.planes, [](float x) { return x == 0; });
}

/// Makes `last` cover `next` too, if `next` begins inside it or at its end.
bool join(SoundPart& last, const SoundPart& next) {
  if (last.file != next.file || next.begin < last.begin || next.begin > last.end) return false;
  last.end = std::max(last.end, next.end);
  return true;
}

void sort_and_join(std::vector<SoundPart>& parts) {
  std::ranges::sort(parts);
  for (const SoundPart& part : std::exchange(parts, {})) {
    if (parts.empty() || !join(parts.back(), part)) parts.push_back(part);
  }
}

}  // namespace

void TakeSounds::read_files(const Field& entry, const Fields& fields, int sound) {
  const Field* list = fields.find("files");
  if (list == nullptr) return read_file(fields, sound);
  if (entry.has("file") || entry.has("part")) list->fail("give either `file` or `files`");
  if (list->size() == 0) list->fail("the list is empty; list one file or more");
  for (std::size_t i = 0; i < list->size(); ++i)
    read_file(Fields((*list)[i], {"file", "part"}), sound);
}

void TakeSounds::read_file(const Fields& fields, int sound) {
  const Field& name = fields.need("file", "\"take.sounds/name.wav\"");
  const Field* part = fields.find("part");
  const auto [begin, end] = part != nullptr ? read_part(*part) : std::array{Frame{0}, kNever};
  if (begin == end) part->fail("the part has no frames");
  mentions_.push_back({reading_.resolve(name), name.location()});
  const int other = file_of(mentions_.back().input).sounds.name(begin, end, sound);
  if (other == kNoSound) return;
  name.fail(fmt::format("this audio is already named {}; keep one name, or give each its `part`",
                        text::backticked(reading_.scene.sounds[other].name)));
}

TakeSounds::File& TakeSounds::file_of(const inputs::Input& input) {
  return files_[input.is_in_memory() ? input.name() : files::identity_of(input.name())];
}

/// Notes that a call uses these frames, and returns their sound.
int TakeSounds::use_part(const SoundPart& part) {
  const CallSounds& call_sounds = *list_.sounds();
  while (std::ssize(files_by_index_) <= part.file) {
    const int index = static_cast<int>(files_by_index_.size());
    files_by_index_.push_back(&file_of(call_sounds.file(index).input));
  }
  File& file = *files_by_index_[part.file];
  file.is_used = true;
  if (file.sounds.sound_of(part) == kNoSound) {
    const std::filesystem::path stem = call_sounds.file(part.file).input.name().stem();
    file.sounds.unnamed = static_cast<int>(reading_.scene.sounds.size());
    reading_.scene.sounds.push_back({reading_.claim_sound_name(platform::path_text(stem))});
  }
  const int index = file.sounds.sound_of(part);
  std::vector<SoundPart>& parts = reading_.scene.sounds[index].parts;
  if (parts.empty() || !join(parts.back(), part)) parts.push_back(part);
  return index;
}

void TakeSounds::add(Call call) {
  if (!call.is_for_source()) return list_.add(call);
  if (call.target >= std::ssize(sources_)) sources_.resize(call.target + 1);
  SourceState& source = sources_[call.target];
  if (call.kind == Call::Kind::sound) follow_part(call, source);
  if (call.kind == Call::Kind::transport) follow_transport(call, source);
  list_.add(call);
  if (call.kind == Call::Kind::queue) follow_queue(call, source);
  if (call.kind != Call::Kind::remove) return;
  settle_silent_start(source, source.sound);
  source = {.played = std::move(source.played)};
}

void TakeSounds::follow_part(Call& call, SourceState& source) {
  const SoundPart part = call.part();
  const int sound = use_part(part);
  if (gathered_.empty()) first_gathered_ = sound;
  // Silence matters only where it would pass for another sound, and looking for it takes time.
  const int before = gathered_.empty() ? source.queue.last_sound() : gathered_.back().sound;
  const bool is_silence =
      !part.is_whole && sound != before && is_silent(*list_.sounds()->load(part));
  call.detail = is_silence ? 1 : 0;
  gathered_.push_back({part.frames(), is_silence ? kNoSound : sound});
}

void TakeSounds::follow_queue(const Call& call, SourceState& source) {
  const auto change = static_cast<QueueAction>(call.detail);
  const std::vector<SoundSpan> spans = std::exchange(gathered_, {});
  if (change == QueueAction::overwrite) return;
  if (change == QueueAction::replace) {
    source.queue = {};
    source.is_paused = false;
  }
  if (change == QueueAction::remove) source.queue.remove_front(static_cast<Frame>(call.value.x));
  if (source.queue.spans().empty()) source.first_queued = first_gathered_;
  for (const SoundSpan& span : spans) source.queue.append(span);
  // The call's `flag` says that the source plays on with the changed queue.
  if (!call.flag || source.sound == kNoSound) return;
  for (const SoundSpan& span : spans) {
    if (span.sound != kNoSound) source.played.insert(span.sound);
  }
  const int front = source.queue.sound_at(0);
  if (front == kNoSound) return;
  settle_silent_start(source, front);
  if (front != source.sound) begin_sound(call, front, source);
}

void TakeSounds::follow_transport(const Call& call, SourceState& source) {
  const auto command = static_cast<Command>(call.detail);
  if (command == Command::seek) return;
  if (command == Command::pause) {
    source.is_paused = source.is_paused || (call.flag && source.sound != kNoSound);
    return;
  }
  if (std::exchange(source.is_paused, false) && command == Command::play) return;
  settle_silent_start(source, source.sound);
  if (command != Command::play || source.queue.spans().empty()) return;
  if (source.queue.last_sound() == kNoSound) {
    source.silent_start = list_.size();
    return begin_sound(call, source.first_queued, source);
  }
  for (const SoundSpan& span : source.queue.spans()) source.played.insert(span.sound);
  begin_sound(call, source.queue.sound_at(0), source);
}

void TakeSounds::begin_sound(const Call& cause, int sound, SourceState& source) {
  source.sound = sound;
  list_.add({.frame = cause.frame,
             .kind = Call::Kind::begin_sound,
             .flag = cause.kind == Call::Kind::queue,
             .target = cause.target,
             .value = {static_cast<double>(sound)}});
}

/// If the source's play began with silence, says which sound that was the beginning of.
void TakeSounds::settle_silent_start(SourceState& source, int sound) {
  const std::optional<std::size_t> position = std::exchange(source.silent_start, std::nullopt);
  if (!position) return;
  source.played.insert(sound);
  if (std::exchange(source.sound, sound) != sound) list_.correct_sound(*position, sound);
}

void TakeSounds::finish(Diagnostics& diagnostics) {
  for (std::size_t index = 0; index < sources_.size(); ++index) {
    settle_silent_start(sources_[index], sources_[index].sound);
    reading_.scene.sources[index].sounds = std::move(sources_[index].played);
  }
  mark_played_sounds(reading_.scene);
  for (int index = 0; index < std::ssize(files_by_index_); ++index)
    list_.sounds()->set_sounds(index, files_by_index_[index]->sounds);
  std::vector<Sound>& sounds = reading_.scene.sounds;
  for (Sound& sound : sounds) {
    if (sound.parts.empty()) continue;
    sort_and_join(sound.parts);
    const CallSounds::Format& format = list_.sounds()->format(sound.parts.front().file);
    sound.rate = format.rate;
    sound.channels = format.channels.count;
    for (const SoundPart& part : sound.parts) sound.frames += part.frames();
  }
  for (const auto& [input, location] : mentions_) {
    if (file_of(input).is_used || input.is_in_memory() || files::is_there(input.name())) continue;
    diagnostics.error(location, fmt::format("{} does not exist; correct the path, or remove the "
                                            "entry",
                                            input.shown()));
  }
}

}  // namespace earshot::scene
