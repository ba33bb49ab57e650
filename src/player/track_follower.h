#pragma once

#include <map>
#include <set>
#include <utility>
#include <vector>

#include "player/al_implementation.h"
#include "tracks/key_track.h"

namespace earshot::player {

/// Makes the attributes of AL sources and of the listener follow tracks. A track is a value over
/// time, in continuous pieces with jumps between them. The OpenAL implementation is given a whole
/// piece as a function of time (an al::Automation), so each piece takes one AL call, at its first
/// frame.
class TrackFollower {
 public:
  /// Stands for the listener in place of a source's name.
  static constexpr al::SourceName kListener{};

  TrackFollower(AlImplementation& openal, int rate) : openal_(openal), rate_(rate) {}

  /// Follows `track` from the frame `now` on, in place of the attribute's earlier track. The track
  /// must outlive this object. A scalar track's values are multiplied by `factor`.
  void follow(al::SourceName object, al::Attribute attribute, const tracks::Track& track, Frame now,
              double factor = 1);

  /// The first frame at which any track jumps; kNever if none will.
  [[nodiscard]] Frame next_jump() const {
    return jumps_by_frame_.empty() ? kNever : jumps_by_frame_.begin()->first;
  }

  /// Sends the next piece of every track that jumps at or before `now`.
  void send_due_pieces(Frame now);

 private:
  /// One attribute of one object.
  using Target = std::pair<al::SourceName, al::Attribute>;

  struct Jump {
    Frame frame;
    const tracks::Track* track;
    double factor;
  };

  void note_position(al::SourceName object, const al::Setting& position, Frame now);

  AlImplementation& openal_;
  double rate_;
  std::vector<al::Setting> positions_;  ///< the last one sent for each object, by name
  std::map<Target, Jump> jumps_;        ///< the next jump of each track that has one
  std::set<std::pair<Frame, Target>> jumps_by_frame_;
};

}  // namespace earshot::player
