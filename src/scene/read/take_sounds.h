#pragma once

#include <map>
#include <optional>
#include <set>
#include <vector>

#include "scene/read/reading.h"

namespace earshot::scene {

/// Finds the sounds of a take, which is a recording of an OpenAL program's calls, and adds them to
/// the scene. It reads the names in the take's `sounds` first. Then it follows the calls, to learn
/// which sound each source plays, and adds the calls of the kind `begin_sound`.
class TakeSounds {
 public:
  TakeSounds(CallList& list, Reading& reading) : list_(list), reading_(reading) {}

  /// Reads the `file` and `part`, or the `files`, of the entry for the sound at this index. Throws
  /// Fault.
  void read_files(const Field& entry, const Fields& fields, int sound);

  /// Adds a call to the list, with any `begin_sound` that it leads to.
  void add(Call call);

  /// To be called after the last call. Completes the scene's sounds, and reports the names that
  /// apply to nothing.
  void finish(Diagnostics& diagnostics);

 private:
  /// What is known of a file, whether the scene's `sounds` or the calls name it.
  struct File {
    FileSounds sounds;
    bool is_used = false;  ///< by a call
  };

  /// Where an entry of `sounds` names a file.
  struct Mention {
    inputs::Input input;
    Location location;
  };

  struct SourceState {
    SoundQueue queue{};
    std::set<int> played{};  ///< becomes Source::sounds
    int sound = kNoSound;    ///< of its last `begin_sound`
    int first_queued = kNoSound;
    bool is_paused = false;
    /// Where in the list the `begin_sound` is of a play that has had only silence so far.
    std::optional<std::size_t> silent_start{};
  };

  void read_file(const Fields& fields, int sound);
  File& file_of(const inputs::Input& input);
  int use_part(const SoundPart& part);
  void follow_part(Call& call, SourceState& source);
  void follow_queue(const Call& call, SourceState& source);
  void follow_transport(const Call& call, SourceState& source);
  void begin_sound(const Call& cause, int sound, SourceState& source);
  void settle_silent_start(SourceState& source, int sound);

  CallList& list_;
  Reading& reading_;
  std::map<std::filesystem::path, File> files_;  ///< by identity
  std::vector<File*> files_by_index_;            ///< as numbered in CallSounds
  std::vector<Mention> mentions_;
  std::vector<SourceState> sources_;
  std::vector<SoundSpan> gathered_;  ///< for the next change of a queue
  int first_gathered_ = kNoSound;
};

}  // namespace earshot::scene
