#include "player/track_follower.h"

#include <algorithm>
#include <cmath>

#include "scene/limits.h"
#include "tracks/scaled.h"

namespace earshot::player {
namespace {

/// A track's key that lies within this many frames after a frame counts as on that frame. The gap
/// is only rounding error.
constexpr double kKeyRounding = 1e-4;

/// Multiplies a scalar setting by `factor`. The product is kept within the attribute's range, as
/// the results of any automation are.
al::Setting times(const al::Setting& setting, double factor, const al::AttributeInfo& info) {
  if (setting.automation) return tracks::scaled(setting, [factor](double) { return factor; });
  return std::clamp(setting.value.x * factor, info.min, info.max);
}

}  // namespace

void TrackFollower::follow(al::SourceName object, al::Attribute attribute,
                           const tracks::Track& track, Frame now, double factor) {
  tracks::Piece piece = track.piece_at((static_cast<double>(now) + kKeyRounding) / rate_);
  if (factor != 1) piece.setting = times(piece.setting, factor, al::info(attribute));
  if (object == kListener) {
    openal_.set_listener(attribute, piece.setting);
  } else {
    openal_.set_source(object, attribute, piece.setting);
  }
  if (attribute == al::Attribute::position) note_position(object, piece.setting, now);

  const Target target{object, attribute};
  if (const auto old = jumps_.find(target); old != jumps_.end()) {
    jumps_by_frame_.erase({old->second.frame, target});
    jumps_.erase(old);
  }
  if (piece.end > scene::kMaxSeconds) return;
  const Frame frame =
      std::max(now + 1, static_cast<Frame>(std::ceil(piece.end * rate_ - kKeyRounding)));
  jumps_.emplace(target, Jump{frame, &track, factor});
  jumps_by_frame_.emplace(frame, target);
}

void TrackFollower::send_due_pieces(Frame now) {
  while (next_jump() <= now) {
    const Target target = jumps_by_frame_.begin()->second;
    const Jump jump = jumps_.at(target);
    follow(target.first, target.second, *jump.track, now, jump.factor);
  }
}

/// A position that jumps is a teleport. It resets the distance delay, which would otherwise take
/// the jump for a very fast move.
void TrackFollower::note_position(al::SourceName object, const al::Setting& position, Frame now) {
  const auto index = static_cast<std::size_t>(object);
  if (index >= positions_.size()) positions_.resize(index + 1);
  const al::Setting old = std::exchange(positions_[index], position);
  const double seconds = static_cast<double>(now) / rate_;
  if (now == 0 || is_same_place(old.at(seconds).value, position.at(seconds).value)) return;
  object == kListener ? openal_.reset_all_delays() : openal_.reset_delay(object);
}

}  // namespace earshot::player
