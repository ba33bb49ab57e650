#include "saving/take_writer.h"

#include <fmt/format.h>

#include <algorithm>

#include "files/reading.h"
#include "saving/kept_sounds.h"
#include "saving/message.h"
#include "saving/take_scene.h"
#include "scene/call_words.h"
#include "scene/limits.h"
#include "text/json_writer.h"

namespace earshot::saving {
namespace {

/// The scene for a new recording in these files, or empty if the files are in use. A scene whose
/// calls file has been removed is free, and keeps the user's edits.
std::optional<TakeScene> scene_if_free(const TakeFiles& files) try {
  if (files::is_there(files.calls)) return std::nullopt;
  if (!files::is_there(files.scene))
    return files.has_sounds() ? std::nullopt : std::optional(TakeScene(files));
  std::optional<TakeScene> scene = TakeScene::read(files);
  return scene && scene->names_own_calls() ? scene : std::nullopt;
} catch (const InputError&) {
  return std::nullopt;  // a scene that cannot be read is left as it is
}

}  // namespace

Frame TakeWriter::take_frame(Frame device_frame) const {
  // Both counts are limited to the length of the longest scene.
  const Frame last = static_cast<Frame>(scene::kMaxSeconds) * device_rate_;
  const Frame frames = std::clamp<Frame>(device_frame - device_anchor_, 0, last);
  return std::min(
      take_anchor_ + (device_rate_ == output_.rate ? frames : frames * output_.rate / device_rate_),
      static_cast<Frame>(scene::kMaxSeconds) * output_.rate);
}

void TakeWriter::write(const al::Command& command) {
  constexpr std::size_t kBytesWorthWriting = 1 << 18;
  constexpr std::size_t kMostBytesWithoutFiles = 1 << 23;
  frame_ = take_frame(command.frame);
  source_ = command.source;
  std::visit(
      [this](const auto& scope) {
        std::visit([this](const auto& action) { this->add(action); }, scope);
      },
      command.action);
  // Lines wait in memory for the first sound, but not without limit.
  if (lines_.size() >= kMostBytesWithoutFiles) claim_files();
  if (lines_.size() >= kBytesWorthWriting && files_) write_out();
}

void TakeWriter::change_output(Frame device_frame, const al::OutputChange& output) {
  if (!files_) {
    output_ = output;
  } else {
    take_anchor_ = take_frame(device_frame);
    device_anchor_ = device_frame;
    say(
        fmt::format("the device changed its format at {:.3f} s; {} keeps the first, so from there "
                    "on its samples differ",
                    static_cast<double>(take_anchor_) / output_.rate, files::shown(files_->scene)));
  }
  device_rate_ = output.rate;
}

void TakeWriter::claim_files() {
  for (int number = 1; !files_; ++number) {
    const TakeFiles files(path_, number);
    std::optional<TakeScene> scene = scene_if_free(files);
    // Other processes may want the same name. Whichever creates the calls file gets it.
    if (scene) calls_ = files::GrowingFile::create(files.calls);
    if (!scene || !calls_) continue;
    if (number > 1)
      say(fmt::format("{} exists, so this is saved as {}", files::shown(path_),
                      files::shown(files.scene)));
    scene->fit_to(output_, number > 1 && is_launched_ ? path_ : "");
    scene->write();
    remove_unnamed_sounds(files);
    files_ = files;
    sounds_.emplace(files);
  }
}

/// Sounds are written before calls, so that after a crash no call refers to a missing sound.
void TakeWriter::write_out() {
  if (!sounds_ || !calls_) return;
  sounds_->catch_up();
  calls_->append(lines_.finished_text());
  lines_.clear();
}

void TakeWriter::flush(Frame device_frame) {
  if (!files_) return;
  const Frame frame = std::max(frame_, take_frame(device_frame));
  if (std::exchange(marked_, frame) != frame) lines_.mark(frame);
  write_out();
  if (frame >= static_cast<Frame>(scene::kMaxSeconds) * output_.rate)
    throw OutputError(fmt::format("a scene ends at {} hours", scene::kMaxHours));
}

void TakeWriter::extend(Frame device_frame) {
  if (take_frame(device_frame) <= frame_) return;
  lines_.act(frame_, {Target::Kind::world}, "suspend");
  flush(device_frame);
}

/// The renderer updates a context once a tick (64 frames), counted from the context's creation.
/// Resuming a context restarts that count too. So a context that was created after the take began
/// is saved as suspended until its creation, which puts its ticks on the same frames.
void TakeWriter::add(const al::CreateContext& /*action*/) {
  if (frame_ == 0) return;
  lines_.act(0, {Target::Kind::world}, "suspend");
  lines_.act(frame_, {Target::Kind::world}, "resume");
}

void TakeWriter::add(const al::CreateSource& /*action*/) {
  sources_.resize(std::max(sources_.size(), static_cast<std::size_t>(source_) + 1));
  state() = {};
  lines_.act(frame_, source(), "create");
}

void TakeWriter::add(const al::SetSource& set) {
  // A new source is first given the device's default resampler. That is left out, so that the
  // scene's `output` decides it.
  if (set.attribute == al::Attribute::resampler && std::exchange(state().is_new, false)) return;
  lines_.set(frame_, source(), set.attribute, set.setting);
}

void TakeWriter::add(const al::ControlSource& control) {
  using Kind = al::TransportCommand::Kind;
  const al::TransportCommand& command = control.command;
  if (command.kind == Kind::loop)
    return lines_.set(frame_, source(), al::Attribute::looping, command.looping ? 1.0 : 0.0);
  text::JsonWriter& line =
      lines_.act(frame_, source(), text::name_in(scene::kTransportWords, command.kind));
  const Frame start = take_frame(control.not_before);
  const bool is_scheduled = control.not_before > device_anchor_ && start > frame_;
  if (is_scheduled) {
    line.key("start").begin_object().member("frame", start).end();
  } else if (command.kind == Kind::seek) {
    // The command's offset includes the frames that have been unqueued. The file's does not.
    line.member("offset", command.offset - state().queue_begin);
  } else if (command.was_playing) {
    line.member("playing", true);
  }
}

/// A Note describes a change of a source's buffer queue.
void TakeWriter::add(const al::Note& note) {
  using Kind = al::QueueChange::Kind;
  const auto& change = std::get<al::QueueChange>(*note.change);
  std::vector<std::string> sounds;
  for (const auto& sound : change.sounds) {
    claim_files();
    if (sounds_)
      sounds.push_back(
          sounds_->store(sound, change.kind != Kind::replace ? source_ : al::SourceName{}));
  }
  text::JsonWriter& line =
      lines_.act(frame_, source(), text::name_in(scene::kQueueWords, change.kind));
  if (change.kind != Kind::remove) {
    line.key("sounds").begin_array();
    for (const std::string& sound : sounds) line.raw(sound);
    line.end();
  }
  if (change.kind == Kind::remove || change.kind == Kind::overwrite)
    line.member("frames", change.frames);
  if (change.kind == Kind::replace) {
    state().queue_begin = 0;
    if (!change.sounds.empty() &&
        change.loop != std::array<Frame, 2>{0, change.sounds.front()->frames()})
      line.key("loop").array(change.loop);
  } else {
    if (change.kind == Kind::remove) state().queue_begin += change.frames;
    if (change.kept != al::QueueChange::kAllKept) line.member("kept", change.kept);
    if (!change.still_played) line.member("playing", false);
  }
}

void TakeWriter::add(const al::Enable& enable) {
  const std::string_view key = text::name_in(scene::kCapabilityWords, enable.capability);
  if (key.empty()) return;
  lines_.begin_set(frame_, {Target::Kind::world}).member(key, enable.enabled);
}

void TakeWriter::add(const al::Suspend& suspend) {
  const bool resumes = suspend.after == kNever;
  text::JsonWriter& line =
      lines_.act(frame_, {Target::Kind::world}, resumes ? "resume" : "suspend");
  if (!resumes)
    line.key("after")
        .begin_object()
        .member("frame", suspend.after * output_.rate / device_rate_)
        .end();
}

void TakeWriter::add(const al::SetSlot& set) {
  const auto name = static_cast<std::uint32_t>(set.slot);
  slots_.resize(std::max<std::size_t>(slots_.size(), name + 1));
  const al::SlotSettings next = set.settings ? *set.settings : al::SlotSettings();
  al::SlotSettings& last = slots_[name].settings;
  text::JsonWriter& values = lines_.begin_set(frame_, {Target::Kind::effect, name});
  // A new effect starts from its type's defaults, so its parameters are compared with those.
  if (next.parameters.type != last.parameters.type ||
      next.effect != std::exchange(slots_[name].effect, {}).lock()) {
    values.member("type", scene::effect_word(next.parameters.type));
    last.parameters = effects::Parameters(next.parameters.type);
  }
  const std::span parameters = effects::find_type(next.parameters.type)->parameters;
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    if (next.parameters.values[i] != last.parameters.values[i])
      lines_.add_numbers(parameters[i].name, next.parameters.values[i],
                         parameters[i].kind == effects::ParameterInfo::Kind::vector);
  }
  if (next.gain != last.gain) lines_.add_numbers("slot_gain", {next.gain}, /*is_vector=*/false);
  if (next.send_auto != last.send_auto) values.member("send_auto", next.send_auto);
  if (next.target != last.target)
    write_slot_name(static_cast<std::uint32_t>(next.target), values.key("target"));
  last = next;
  // Only a weak pointer is kept, so that the saver does not keep the effect alive.
  slots_[name].effect = std::exchange(last.effect, nullptr);
}

}  // namespace earshot::saving
