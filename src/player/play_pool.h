#pragma once

#include <optional>
#include <span>
#include <vector>

#include "player/clip_buffers.h"
#include "player/draws.h"
#include "player/play_history.h"
#include "player/track_follower.h"

namespace earshot::player {

/// Plays one source of a scene on a pool of AL sources. It serves a source whose plays differ or
/// overlap; see scene::Source::has_varied_plays. A play is one run through a sound. Each new play
/// takes the next AL source in turn, and gives it a sound, a pitch and a gain. Unless the source
/// overlaps, the pool has one AL source, so a play ends the one before.
///
/// `now` is the frame whose calls are being made. Only `seek` and a pause read the states of the AL
/// sources, so only those two must wait until everything before `now` has been rendered.
class PlayPool {
 public:
  /// `names` are the pool's AL sources, each already loaded with the first of the source's clips.
  /// The source's `offset` waits for the first play. Everything that is passed by reference must
  /// outlive the pool.
  PlayPool(const scene::Source& source, std::span<const al::SourceName> names,
           AlImplementation& openal, ClipBuffers& buffers, TrackFollower& tracks);

  /// Carries out one of the source's starts.
  void start(Frame now);

  /// The command `play` resumes the plays that are paused, or begins a new play if none is paused.
  /// The other commands act on all plays.
  void command(al::Transition command, Frame now);

  /// Makes every AL source follow the tracks (values over time) in `settings`. A pitch or a gain is
  /// multiplied by the random factor that was drawn for the AL source's play.
  void follow_tracks(const scene::Settings& settings, Frame now);

  /// Moves the latest play to an offset. If that play is over, or the sound has been changed since
  /// it began, the offset waits for the next play.
  void seek(double seconds, Frame now);

  /// To be called for each event that sets the source's sound, in order.
  void change_sound();

  /// The AL source of the latest play.
  [[nodiscard]] al::SourceName latest() const { return members_[latest_].name; }

  /// The clip that one of the pool's AL sources, counted from 0, had last begun by a frame.
  [[nodiscard]] const scene::Clip& clip_at(std::size_t member, Frame frame) const {
    return *members_[member].clips.at(frame);
  }

 private:
  /// One AL source of the pool, with the sound, pitch and gain that were drawn for its play.
  struct Member {
    al::SourceName name;
    Draw draw;
    PlayHistory<const scene::Clip*> clips{draw.clip};
    /// As the last command left it. A sound that has ended by itself still counts as playing.
    al::SourceState state = al::SourceState::initial;
  };

  void play(Frame now);
  void begin_play(Member& member, Frame now);
  void pause();
  void halt(al::Transition command, al::SourceState state);
  /// Makes the next of Source::sound_changes the sound of later plays.
  void take_next_change();
  void take_change_early(Frame now);

  const scene::Source& source_;
  AlImplementation& openal_;
  ClipBuffers& buffers_;
  TrackFollower& tracks_;
  Draws draws_;
  std::vector<Member> members_;
  std::size_t latest_;  ///< an index into `members_`
  bool is_paused_ = false;
  const tracks::Track* pitch_;  ///< the source's own, before any draw
  const tracks::Track* gain_;
  const scene::Clips* clips_;      ///< what the next play draws from
  std::size_t changes_taken_ = 0;  ///< how many of Source::sound_changes have been applied
  std::size_t changes_due_ = 0;    ///< how many of their events have acted
  bool is_sound_unplayed_ = true;  ///< whether `clips_` has changed since the latest play began
  std::optional<double> waiting_offset_;
};

}  // namespace earshot::player
