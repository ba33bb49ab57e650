#pragma once

#include <optional>
#include <vector>

#include "files/growing_file.h"
#include "saving/call_lines.h"
#include "saving/sound_store.h"
#include "saving/take_files.h"

namespace earshot::saving {

/// Writes the commands of one context as a take. It takes its files when it first has a sound, so
/// a context that a program makes only to look at leaves nothing. Failures throw OutputError.
class TakeWriter {
 public:
  /// The take begins at the device's frame `origin`, and its files are the first free ones from
  /// `path` on. `is_launched` tells that `earshot launch` runs the program.
  TakeWriter(std::filesystem::path path, bool is_launched, al::OutputChange output, Frame origin)
      : path_(std::move(path)),
        is_launched_(is_launched),
        output_(std::move(output)),
        rate_(output_.rate),
        anchor_(origin) {}

  void write(const al::Command& command);
  void change_output(Frame device_frame, const al::OutputChange& output);

  /// Puts all before the device's frame on the disk.
  void flush(Frame device_frame);

  /// Goes on in silence from the end of the context to the device's frame.
  void extend(Frame device_frame);

  [[nodiscard]] bool has_files() const { return files_.has_value(); }

 private:
  using Target = CallLines::Target;

  struct SourceState {
    Frame begin = 0;  ///< of its queue, in the playlist
    bool is_new = true;
  };

  /// Its settings as far as they have been written.
  struct Slot {
    al::SlotSettings settings;
    std::weak_ptr<effects::Effect> effect;
  };

  [[nodiscard]] Frame take_frame(Frame device_frame) const;
  [[nodiscard]] Target source() const {
    return {Target::Kind::source, static_cast<std::uint32_t>(source_)};
  }
  SourceState& state() { return sources_[static_cast<std::size_t>(source_)]; }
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
  // Notes tell what the first does, the saver takes the second, and no program can ask for the
  // third.
  static void add(const al::ReplacePlaylist& /*action*/) {}
  static void add(const al::DestroyContext& /*action*/) {}
  static void add(const al::ResetAllDelays& /*action*/) {}

  std::filesystem::path path_;
  bool is_launched_;
  al::OutputChange output_;
  int rate_;      ///< of the device, which may have left that of the take
  Frame anchor_;  ///< a frame of the device, and the same of the take
  Frame anchored_ = 0;
  Frame frame_ = 0;  ///< of the command that is being written, and its source
  al::SourceName source_{};
  Frame marked_ = -1;
  std::vector<SourceState> sources_;
  std::vector<Slot> slots_;
  CallLines lines_;
  std::optional<TakeFiles> files_;
  std::optional<files::GrowingFile> calls_;
  std::optional<SoundStore> sounds_;
};

}  // namespace earshot::saving
