#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "math/frame.h"
#include "scene/clip.h"
#include "scene/diagnostics.h"
#include "scene/settings.h"
#include "scene/starts.h"
#include "scene/variation.h"

namespace earshot::scene {

/// A value that the user attaches to a source. Each label name becomes an extra column of the
/// trace.
struct Label {
  std::string name;
  std::string text;
  bool is_number = false;
};

/// One of a scene's `sources`: what it plays, when, and with what settings. Times are frames of the
/// output.
struct Source {
  std::string name;
  Location location;
  Clips clips;                               ///< its `sound` or `queue`; empty in a take
  std::vector<SoundChange> sound_changes{};  ///< in the order in which their events act
  bool captures = false;  ///< whether live input, when there is any, replaces the sound
  Variation variation{};
  bool overlaps = false;  ///< whether a new play leaves the earlier ones ringing
  /// How many OpenAL sources take its plays in turn. It is above 1 only if plays overlap;
  /// preflight::size_pools works it out before a render.
  int pool_size = 1;
  Starts starts{};  ///< none if only an event or a call can start it
  std::optional<Frame> stop;
  Settings settings;
  // The next three are only for a take, which is a recording of an OpenAL program's calls.
  int call_target = 0;     ///< the source's number in Call::target
  bool is_idle = false;    ///< whether no call plays it
  bool is_stream = false;  ///< whether the program queued sound on it while it played
  std::vector<Label> labels{};
  std::optional<int> event_class{};  ///< the label `class`, for sound event annotations
  std::string bus{};                 ///< the name of one of Scene::buses; empty for none
  std::set<int> sounds{};            ///< the indices in Scene::sounds of all that it may play
  std::set<int> muted_sounds{};  ///< those of `sounds` for which a part of the scene plays silence
  bool has_spatialize_event = false;  ///< whether an event sets its `spatialize`

  [[nodiscard]] bool mutes(int sound) const { return muted_sounds.contains(sound); }

  /// Whether its plays can differ from one another, or overlap.
  [[nodiscard]] bool has_varied_plays() const {
    return clips.size() > 1 || !sound_changes.empty() || variation.changes_plays() || overlaps;
  }

  /// The sounds to which an `offset` at this frame may apply: each sound that an event sets at that
  /// very frame, or else the one that the source has by then.
  [[nodiscard]] std::vector<const Clips*> clips_at(Frame frame) const;

  /// A clip is one sound, or one queue of sounds. This gives every clip that the source may play:
  /// those of `clips`, and then those of `sound_changes`. Clips that could not be read are left
  /// out.
  [[nodiscard]] std::vector<const Clip*> all_clips() const;
  /// The first of `all_clips` that is not placed because it is not mono; null if there is none.
  [[nodiscard]] const Clip* clip_of_several_channels() const;
  /// Whether any of `all_clips` may be heard from the source's position. Unless `spatialize` says
  /// otherwise, only a mono sound is.
  [[nodiscard]] bool is_spatialised() const;
};

}  // namespace earshot::scene
