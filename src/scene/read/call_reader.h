#pragma once

#include <map>
#include <unordered_map>

#include "al/slot_settings.h"
#include "scene/read/reading.h"
#include "scene/read/take_sounds.h"

namespace earshot::scene {

/// Reads the JSON calls of a take one at a time, and adds them to a list. A take is a recording of
/// an OpenAL program's calls. The reader follows the state of each source and effect slot, so that
/// it can refuse a call that could not be played. Each source that the calls name is added to the
/// scene.
class CallReader {
 public:
  /// `rate` is the sample rate, in Hz, by which the calls count frames. It may differ from the
  /// output's. `reading` holds the scene that is being read. Each call is passed to `sounds`, which
  /// notes what each source plays and then appends the call to `list`.
  CallReader(CallList& list, TakeSounds& sounds, int rate, Reading& reading);

  /// A saved sound's file name holds a hash of its samples. After this call, a mismatch is an error
  /// and not a warning.
  void require_matching_hashes() { must_hashes_match_ = true; }

  /// Reads one JSON call, which may add several Calls to the list. Throws Fault if it is invalid.
  void read(const Field& call);

  /// A fast way to read the commonest line, which only sets numbers of a source or the listener.
  /// For any other line it changes nothing and returns false. The caller then uses `read`, which
  /// reports errors.
  bool read_plain(std::string_view line);

  /// The time of the last call, in frames of the output.
  [[nodiscard]] Frame last_frame() const { return frame_; }

 private:
  /// Whether a source exists at this point of the take, and what it has in its buffer queue.
  struct SourceState {
    bool exists = false;
    Frame queued_frames = 0;
    CallSounds::Format format{};
  };

  void add(Call call) {
    call.frame = frame_;
    sounds_.add(call);
  }
  [[nodiscard]] Frame output_frames(const Field& time) const;
  [[nodiscard]] Frame output_frames(Frame take_frames) const;
  [[nodiscard]] Vec3 read_numbers(const Field& field, bool is_vector) const;

  void read_source_call(const Field& name, const Fields& fields);
  void read_action(const Field& action, int source, const Fields& fields);
  void read_queue_change(const Field& action, int kind, int source, const Fields& fields);
  Frame read_overwrite(const Fields& fields, int source);
  void read_sounds(const Field& list, int source);
  SoundPart read_sound_part(const Field& field);
  SoundPart add_file(const Field& name, const inputs::SoundFile& file);
  void read_world_action(const Field& action, const Fields& fields);
  void read_values(const Field& values, al::Owner owner, int source);
  [[nodiscard]] Vec3 read_value(const Field& field, al::Attribute attribute);
  void read_effect_call(const Field& name, const Field& values);

  CallList& list_;
  TakeSounds& sounds_;
  int rate_;
  Reading& reading_;
  Frame frame_ = 0;
  bool must_hashes_match_ = false;
  bool is_double_ = false;  ///< whether this call's numbers keep double precision
  std::unordered_map<std::string_view, al::Attribute> attributes_;
  std::vector<SourceState> states_;  ///< by source index
  /// The sound files loaded so far, each with the part that was first requested. In the map's keys,
  /// any `part` is replaced by [0, 0], so that all the parts of one file share an entry.
  std::map<inputs::SoundFile, SoundPart> files_;
  std::vector<Frame> intact_frames_;  ///< by SoundPart::file; see inputs::intact_frames
  std::vector<al::SlotSettings> slots_{al::kMaxSlots + 1};  ///< by slot number
};

}  // namespace earshot::scene
