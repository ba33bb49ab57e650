#pragma once

#include <memory>
#include <string>
#include <variant>
#include <vector>

#include "al/attributes.h"
#include "al/progress.h"
#include "al/setting.h"
#include "al/slot_settings.h"

/// All that the state machine tells whoever renders it. Every command has been checked.
namespace earshot::al {

struct SetSource {
  Attribute attribute;
  Setting setting;
};

struct ControlSource {
  TransportCommand command;
  std::shared_ptr<const sound::Playlist> playlist;  ///< for `play` and `pause`
  Frame not_before = 0;  ///< for `play`: the device's frame that the sound waits for
};

struct ResetDelay {};

/// What a call did to a queue. Only a saver needs it: the renderer gets whole playlists.
struct QueueChange {
  enum class Kind { replace, append, remove, overwrite };

  static constexpr Frame kAllKept = Frame{1} << 40;

  Kind kind;
  std::vector<std::shared_ptr<const sound::Samples>> sounds{};  ///< that are added; none is empty
  std::array<Frame, 2> loop{};                                  ///< for `replace`
  /// For `remove`, how many leave. For `overwrite`, how many of the queue lie before its one sound.
  Frame frames = 0;
  /// How many frames before the queue's beginning stay readable, at least.
  Frame kept = kAllKept;
  bool still_played = false;  ///< whether the sound that is playing goes on with the changed queue
};

/// Bears on one source alone.
using SourceAction = std::variant<ResetDelay, SetSource, ControlSource>;

struct CreateContext {};
struct DestroyContext {};

struct CreateSource {
  std::shared_ptr<Progress> progress;
};

/// The source has been stopped. What is in flight is still heard.
struct DeleteSource {};

/// A queue has changed under sound that plays it. The two are swapped, and only the renderer
/// touches `played`.
struct ReplacePlaylist {
  std::shared_ptr<sound::Playlist> played;
  std::shared_ptr<sound::Playlist> replacement;
};

struct SetListener {
  Attribute attribute;
  Setting setting;
};

struct SetWorld {
  Attribute attribute;
  double value;
};

struct SetSlot {
  SlotName slot;
  std::shared_ptr<const SlotSettings> settings;  ///< null for one that is deleted
};

struct Enable {
  Capability capability;
  bool enabled;
};

struct ResetAllDelays {};

struct HoldChanges {
  bool held;
};

struct Suspend {
  Frame after;  ///< the frames that still play; kNever ends a suspension
};

/// The output has a new format. Only a saver needs it.
struct OutputChange {
  int rate;
  std::string scene_output;  ///< as a scene gives it
};

/// For a saver; the renderer passes over it.
struct Note {
  std::shared_ptr<const std::variant<QueueChange, OutputChange>> change;
};

/// Bears on a whole context, or on which sources it has.
using ContextAction = std::variant<ResetAllDelays, CreateContext, DestroyContext, CreateSource,
                                   DeleteSource, ReplacePlaylist, SetListener, SetWorld, SetSlot,
                                   Enable, HoldChanges, Suspend, Note>;

/// In place of a command's frame: the next that is rendered.
inline constexpr Frame kAtOnce = -1;

struct Command {
  Frame frame = kAtOnce;  ///< on the device's clock; once it is taken, the frame of that
  ContextName context{};
  SourceName source{};
  std::variant<SourceAction, ContextAction> action;
};

}  // namespace earshot::al
