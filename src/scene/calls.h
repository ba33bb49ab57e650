#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "al/attributes.h"
#include "al/setting.h"
#include "files/spill_file.h"
#include "scene/call_sounds.h"

namespace earshot::scene {

/// One checked call of a take, which is a recording of an OpenAL program's calls. A take can have
/// millions, so a call is a small plain value, whose members mean what its Kind says.
struct Call {
  enum class Kind : std::uint8_t {
    // For the source whose number in the calls is `target`:
    create,
    remove,
    /// Sets the al::Attribute `detail` to `value`. For a distance curve, `value.x` is the index for
    /// CallList::curve, or -1 for none.
    set_source,
    /// Plays, pauses, stops or seeks, as the al::TransportCommand::Kind `detail` says. `value.x` is
    /// a seek's offset, or the frame at which a scheduled play starts. For a pause, `flag` says
    /// that the program saw the source as playing.
    transport,
    reset_delay,
    /// Names some frames of a file for the next `queue` call; see `part`. `detail` is 1 if they are
    /// silence that belongs to no sound; see SoundSpan.
    sound,
    joined_sound,  ///< as `sound`, but `value.x` is an index; see CallList::add_joined
    /// Changes the source's queue, as the al::QueueChange::Kind `detail` says. For a replacement,
    /// `value.x` and `value.y` are the loop's begin and end. Otherwise `value.x` counts the frames
    /// that are removed or skipped, `value.y` the frames that are kept, and `flag` says that the
    /// source is playing.
    queue,
    /// Says that the source goes on with the sound whose index in Scene::sounds is `value.x`. The
    /// reader adds one just before each play that does not merely end a pause. It adds one with
    /// `flag` once a playing stream has had all of its last sound unqueued, which is a little after
    /// the next sound began.
    begin_sound,

    // For the listener or the whole context:
    set_listener,  ///< as `set_source`
    set_world,     ///< as `set_source`
    enable,        ///< turns the al::Capability `value.x` on or off, by `flag`
    hold,          ///< with `flag`, defers later changes; without, applies those that were deferred
    suspend,       ///< pauses the device after `value.x` more frames, or resumes it if that is -1

    // For the effect slot whose number is `target`:
    effect_type,   ///< loads a new effect of the effects::Type `value.x`, with default parameters
    effect_value,  ///< sets the parameter whose index is `detail`
    /// Ends a group of effect calls. `value.x` is the slot's gain, `value.y` the slot that it
    /// feeds, and `flag` its `send_auto`.
    effect_slot,
  };

  Frame frame;  ///< of the output
  Kind kind;
  bool flag = false;
  std::int16_t detail = 0;
  std::int32_t target = 0;
  Vec3 value{};

  [[nodiscard]] bool is_for_source() const { return kind < Kind::set_listener; }

  /// A call of the kind `sound`.
  static Call for_part(int source, const SoundPart& part);
  /// The frames that a call of the kind `sound` names.
  [[nodiscard]] SoundPart part() const;
};

/// The attribute's key in the JSON of a call, such as `gain`, `filter.gain` or `sends.0.gain`.
const std::string& call_key(al::Attribute attribute);

/// The calls of a take, in order, with the sounds that they name. A long list is kept in a
/// temporary file, and sounds are read when they are played. Thread-safe once it is filled.
class CallList {
 public:
  /// Reads the calls from first to last, a chunk at a time.
  class Cursor {
   public:
    explicit Cursor(const CallList& list) : list_(&list) { fill(); }

    /// The current call; null after the last.
    [[nodiscard]] const Call* front() const {
      return next_ < chunk_.size() ? &chunk_[next_] : nullptr;
    }
    void pop() {
      if (++next_ == chunk_.size()) fill();
    }

   private:
    void fill();

    const CallList* list_;
    std::vector<Call> chunk_;
    std::size_t next_ = 0;  ///< an index into `chunk_`
    std::size_t read_ = 0;  ///< how many calls have been fetched from the list
  };

  /// A list with the same sound files and curves, and with no calls and no joined sounds.
  [[nodiscard]] std::shared_ptr<CallList> without_calls() const;

  void add(const Call& call);
  [[nodiscard]] std::size_t size() const { return spilled_ + calls_.size(); }
  /// Gives another sound to the `begin_sound` call at this position in the list.
  void correct_sound(std::size_t position, int sound) { corrected_sounds_[position] = sound; }
  /// Stores a distance curve, and returns its index.
  int add_curve(al::Setting curve);
  /// Stores a sound that joins several buffers of a stream, or null for no sound. Calls of the kind
  /// `joined_sound` refer to these by index, in the order of adding.
  void add_joined(inputs::Sound sound, std::vector<SoundSpan> spans) {
    joined_.push_back({std::move(sound), std::move(spans)});
  }

  [[nodiscard]] const std::shared_ptr<CallSounds>& sounds() const { return sounds_; }

  /// The samples for a `sound` or `joined_sound` call. Throws InputError if its file can no longer
  /// be read.
  [[nodiscard]] inputs::Sound sound(const Call& call) const;
  /// Which of the scene's sounds those samples belong to, from first to last.
  [[nodiscard]] std::vector<SoundSpan> spans(const Call& call) const;
  [[nodiscard]] al::Setting curve(int index) const {
    return index < 0 ? al::Setting() : curves_[index];
  }

 private:
  struct Joined {
    inputs::Sound sound;
    std::vector<SoundSpan> spans;
  };

  std::unique_ptr<files::SpillFile> spill_;
  std::size_t spilled_ = 0;  ///< how many calls are in `spill_`
  std::vector<Call> calls_;  ///< the calls that follow the spilled ones
  std::shared_ptr<CallSounds> sounds_ = std::make_shared<CallSounds>();
  std::map<std::size_t, int> corrected_sounds_;  ///< by position; `spill_` cannot be changed
  std::vector<Joined> joined_;
  std::vector<al::Setting> curves_;
};

}  // namespace earshot::scene
