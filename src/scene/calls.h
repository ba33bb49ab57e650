#pragma once

#include <memory>
#include <string>
#include <vector>

#include "al/attributes.h"
#include "al/setting.h"
#include "files/spill_file.h"
#include "scene/call_sounds.h"

namespace earshot::scene {

/// One checked step of a program's calls, as a plain value.
struct Call {
  enum class Kind : std::uint8_t {
    create,
    remove,
    set_source,  ///< `detail` is the attribute; a curve is its index in `value.x`, or -1
    transport,   ///< `detail` is the kind; `value.x` is a seek's offset, or the frame that a play
                 ///< waits for
    reset_delay,
    sound,         ///< for the next `queue`; see `part`
    joined_sound,  ///< the same, by its index in `value.x`; see CallList::add_joined
    queue,         ///< `detail` is the kind; `value` has the loop, or the frames removed and kept
    set_listener,  ///< the rest are not for a source
    set_world,
    enable,  ///< `value.x` is the capability
    hold,
    suspend,       ///< `value.x` is the frames that still play, or -1 to go on
    effect_type,   ///< `target` is the slot's name; it starts anew, with its defaults
    effect_value,  ///< `detail` is the parameter's index
    effect_slot,  ///< ends a change; `value` has the gain and the target, and `flag` is `send_auto`
  };

  Frame frame;
  Kind kind;
  bool flag = false;
  std::int16_t detail = 0;
  std::int32_t target = 0;
  Vec3 value{};

  [[nodiscard]] bool is_for_source() const { return kind < Kind::set_listener; }

  /// A call of the kind `sound`.
  static Call for_part(int source, const SoundPart& part);
  [[nodiscard]] SoundPart part() const;
};

/// An attribute's key in a call.
const std::string& call_key(al::Attribute attribute);

/// The calls of a take, in order, with the sounds that they name. A long list waits in a temporary
/// file, and sounds are read when they are played. Thread-safe once it is filled.
class CallList {
 public:
  /// Goes through the calls.
  class Cursor {
   public:
    explicit Cursor(const CallList& list) : list_(&list) { fill(); }

    /// Null after the last.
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
    std::size_t next_ = 0;
    std::size_t read_ = 0;
  };

  /// A list with the same sounds and curves, and no calls.
  [[nodiscard]] std::shared_ptr<CallList> without_calls() const;

  void add(const Call& call);
  /// Returns its index.
  int add_curve(al::Setting curve);
  /// Adds a sound that is made of several parts, or null for none. They count from 0.
  void add_joined(inputs::Sound sound) { joined_.push_back(std::move(sound)); }

  [[nodiscard]] const std::shared_ptr<CallSounds>& sounds() const { return sounds_; }

  /// For a call of either kind of sound. Throws InputError if its file can no longer be read.
  [[nodiscard]] inputs::Sound sound(const Call& call) const;
  [[nodiscard]] al::Setting curve(int index) const {
    return index < 0 ? al::Setting() : curves_[index];
  }

 private:
  std::unique_ptr<files::SpillFile> spill_;
  std::size_t spilled_ = 0;
  std::vector<Call> calls_;  ///< after those
  std::shared_ptr<CallSounds> sounds_ = std::make_shared<CallSounds>();
  std::vector<inputs::Sound> joined_;
  std::vector<al::Setting> curves_;
};

}  // namespace earshot::scene
