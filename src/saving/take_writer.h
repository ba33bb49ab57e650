#pragma once

#include <optional>
#include <vector>

#include "files/growing_file.h"
#include "saving/call_lines.h"
#include "saving/sound_store.h"
#include "saving/take_files.h"

namespace earshot::saving {

/// Writes the commands of one OpenAL context as a take: a scene, a file of calls and a folder of
/// sounds, which together replay what the program did. It creates the files only when the first
/// sound arrives, so a context that a program makes only to query the device leaves nothing.
/// Failures throw OutputError.
///
/// A device's frame counts from when the device was opened. A take's frame counts from the take's
/// beginning, at the take's sample rate, which stays the same if the device's rate changes.
class TakeWriter {
 public:
  /// The take begins at the device's frame `origin`. Its scene is `path` or, if that is in use, the
  /// first free numbered name. `is_launched` says that `earshot launch` runs the program.
  TakeWriter(std::filesystem::path path, bool is_launched, al::OutputChange output, Frame origin)
      : path_(std::move(path)),
        is_launched_(is_launched),
        output_(std::move(output)),
        device_rate_(output_.rate),
        device_anchor_(origin) {}

  void write(const al::Command& command);
  /// Follows a change of the device's format. A take that has files already keeps its first format,
  /// and a message says so.
  void change_output(Frame device_frame, const al::OutputChange& output);

  /// Writes to disk everything that happened before `device_frame`.
  void flush(Frame device_frame);

  /// Lengthens the take with silence, from the end of the context to `device_frame`.
  void extend(Frame device_frame);

  [[nodiscard]] bool has_files() const { return files_.has_value(); }

 private:
  using Target = CallLines::Target;

  struct SourceState {
    Frame queue_begin = 0;  ///< frames that have been unqueued since the queue was last replaced
    bool is_new = true;     ///< until its resampler is first set
  };

  /// An effect slot's settings as last written, so that a call need list only what has changed.
  struct SavedSlot {
    al::SlotSettings settings;
    std::weak_ptr<effects::Effect> effect;
  };

  [[nodiscard]] Frame take_frame(Frame device_frame) const;
  [[nodiscard]] Target source() const {
    return {Target::Kind::source, static_cast<std::uint32_t>(source_)};
  }
  SourceState& state() { return sources_[static_cast<std::size_t>(source_)]; }
  /// Creates the take's files under the first free name, unless the take has them already.
  void claim_files();
  void write_out();

  void add(const al::SetSource& set);
  void add(const al::ControlSource& control);
  void add(const al::ResetDelay& /*action*/) { lines_.act(frame_, source(), "reset_delay"); }
  void add(const al::CreateContext& /*action*/);
  void add(const al::CreateSource& /*action*/);
  void add(const al::DeleteSource& /*action*/) { lines_.act(frame_, source(), "delete"); }
  void add(const al::SetListener& set) {
    lines_.set(frame_, {Target::Kind::listener}, set.attribute, set.setting);
  }
  void add(const al::SetWorld& set) {
    lines_.set(frame_, {Target::Kind::world}, set.attribute, set.value);
  }
  void add(const al::SetSlot& set);
  void add(const al::Enable& enable);
  void add(const al::HoldChanges& hold) {
    lines_.act(frame_, {Target::Kind::world}, hold.held ? "defer" : "process");
  }
  void add(const al::Suspend& suspend);
  void add(const al::Note& note);
  // These write nothing. Each change of a source's playlist (its buffers) also comes as a Note,
  // DeviceTakes handles the end of a context, and no OpenAL call resets all delays.
  static void add(const al::ReplacePlaylist& /*action*/) {}
  static void add(const al::DestroyContext& /*action*/) {}
  static void add(const al::ResetAllDelays& /*action*/) {}

  std::filesystem::path path_;
  bool is_launched_;
  al::OutputChange output_;  ///< the take's format
  int device_rate_;
  // One moment, as a frame of the device and as a frame of the take. It is the take's beginning, or
  // the device's last change of format.
  Frame device_anchor_;
  Frame take_anchor_ = 0;
  // The take's frame and the source of the command that is being written.
  Frame frame_ = 0;
  al::SourceName source_{};
  Frame marked_ = -1;  ///< the take's frame at the last flush
  std::vector<SourceState> sources_;
  std::vector<SavedSlot> slots_;
  CallLines lines_;
  std::optional<TakeFiles> files_;
  std::optional<files::GrowingFile> calls_;
  std::optional<SoundStore> sounds_;
};

}  // namespace earshot::saving
