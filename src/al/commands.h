#pragma once

#include <memory>
#include <string>
#include <variant>
#include <vector>

#include "al/attributes.h"
#include "al/progress.h"
#include "al/setting.h"
#include "al/slot_settings.h"

/// The OpenAL state machine takes a program's calls, and writes these commands to the device's log.
/// The renderer learns of the calls only from that log. Every command has been checked, so none can
/// fail. Sound is "in flight" while distance delay keeps it from reaching the listener.
namespace earshot::al {

/// Sets an attribute of a source.
struct SetSource {
  Attribute attribute;
  Setting setting;
};

/// Gives a source a transport command: play, pause, stop, seek and so on.
struct ControlSource {
  TransportCommand command;
  std::shared_ptr<const sound::Playlist> playlist;  ///< for `play` and `pause`
  Frame not_before = 0;  ///< for `play`: the device's frame at which a scheduled start is due
};

/// Re-initialises a source's distance delay after the source has jumped.
struct ResetDelay {};

/// What a call did to a source's buffer queue. It is needed only to save the program's calls, as
/// the renderer gets whole playlists.
struct QueueChange {
  enum class Kind { replace, append, remove, overwrite };

  /// A value of `kept` that is longer than any queue, so that no frame is let go.
  static constexpr Frame kAllKept = Frame{1} << 40;

  Kind kind;
  /// The sounds that are added; none is empty.
  std::vector<std::shared_ptr<const sound::Samples>> sounds{};
  std::array<Frame, 2> loop{};  ///< for `replace`
  /// For `remove`, how many frames leave the queue. For `overwrite`, how many frames of the queue
  /// lie before the one sound in `sounds`.
  Frame frames = 0;
  /// Frames that have left the queue may still be in flight. At least this many of them stay
  /// readable.
  Frame kept = kAllKept;
  bool still_played = false;  ///< whether the sound that is playing goes on with the changed queue
};

/// An action that bears on one source alone.
using SourceAction = std::variant<ResetDelay, SetSource, ControlSource>;

struct CreateContext {};
struct DestroyContext {};

struct CreateSource {
  std::shared_ptr<Progress> progress;
};

/// Deletes a source, which has been stopped. Its sound that is still in flight is heard to the end.
struct DeleteSource {};

/// A buffer queue has changed while it is being played. `played` is the playlist that the renderer
/// is reading, and `replacement` has the new contents. The renderer itself swaps the two playlists'
/// contents, so no other thread ever touches `played`.
struct ReplacePlaylist {
  std::shared_ptr<sound::Playlist> played;
  std::shared_ptr<sound::Playlist> replacement;
};

struct SetListener {
  Attribute attribute;
  Setting setting;
};

/// Sets an attribute of the context itself, such as the speed of sound.
struct SetWorld {
  Attribute attribute;
  double value;
};

struct SetSlot {
  SlotName slot;
  std::shared_ptr<const SlotSettings> settings;  ///< null for a slot that was deleted
};

struct Enable {
  Capability capability;
  bool enabled;
};

/// Re-initialises every source's distance delay after the listener has jumped.
struct ResetAllDelays {};

/// Begins or ends deferred updates: while changes are held, they are not heard.
struct HoldChanges {
  bool held;
};

/// Silences a context and stops its clock.
struct Suspend {
  Frame after;  ///< the frames that still play; kNever ends a suspension
};

/// The output has a new format. It is needed only to save the program's calls.
struct OutputChange {
  int rate;
  std::string scene_output;  ///< the format, as the `output` of a scene file
};

/// Information for whoever saves the program's calls. The renderer skips it.
struct Note {
  std::shared_ptr<const std::variant<QueueChange, OutputChange>> change;
};

/// An action that bears on a whole context, or on which sources it has.
using ContextAction = std::variant<ResetAllDelays, CreateContext, DestroyContext, CreateSource,
                                   DeleteSource, ReplacePlaylist, SetListener, SetWorld, SetSlot,
                                   Enable, HoldChanges, Suspend, Note>;

/// As a command's frame, this means the next frame that is rendered.
inline constexpr Frame kAtOnce = -1;

/// One entry of the log.
struct Command {
  /// When the command is due, on the device's clock. Once the renderer has taken the command, this
  /// is when it took effect.
  Frame frame = kAtOnce;
  ContextName context{};
  SourceName source{};
  std::variant<SourceAction, ContextAction> action;
};

}  // namespace earshot::al
