// Lets a silent render tell how each source is heard, at every tick and with no further work. A
// tick is 64 frames.

#pragma once

#include <memory>

#include "propagation/path.h"
#include "sound/playlist.h"

namespace earshot::engine {

/// Some consecutive ticks of one source's direct sound. Its references are valid only during the
/// call that is given it.
struct HeardRun {
  Frame from;  ///< on the context's clock
  Frame to;    ///< the end of the last tick, or of the sound if that is sooner
  /// Whether a play begins here. A play does not begin again after a pause or a seek.
  bool begins_play;
  Frame play_sent;                       ///< when the command that began the play left the source
  bool is_spatialised;                   ///< whether the sound is heard from the source's position
  const propagation::HeardTicks& ticks;  ///< the last of them may lie beyond `to`
  const al::Properties& source;          ///< the attributes that have reached the listener
  const propagation::Surroundings& surroundings;
  const std::shared_ptr<const sound::Playlist>& playlist;
  Frame first_read;   ///< the playlist's frame that is played at `from`
  Frame frames_read;  ///< how many of the playlist's frames the run plays, rounded up
  bool looping;
};

class RunObserver {
 public:
  virtual ~RunObserver() = default;

  /// Says which source the following runs are of.
  virtual void turn_to(al::SourceName source) = 0;
  virtual void hear(const HeardRun& run) = 0;
};

}  // namespace earshot::engine
