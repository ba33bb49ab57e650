#pragma once

#include <limits>
#include <memory>
#include <optional>

#include "al/setting.h"

namespace earshot::tracks {

/// A stretch of a track in which its value does not jump.
struct Piece {
  al::Setting setting;
  double end = std::numeric_limits<double>::infinity();  ///< seconds; the next piece starts there
};

/// A value over the scene's time, in pieces.
class Piecewise {
 public:
  virtual ~Piecewise() = default;
  [[nodiscard]] virtual Piece piece_at(double seconds) const = 0;
};

/// Bounds on a track that was made of keys.
struct KeyBounds {
  double last_time = 0;
  double highest = std::numeric_limits<double>::infinity();  ///< that a number's track can reach
};

/// A constant or several pieces; cheap to copy.
class Track {
 public:
  explicit Track(al::Setting setting = {}) : setting_(std::move(setting)) {}
  explicit Track(std::shared_ptr<const Piecewise> pieces) : pieces_(std::move(pieces)) {}

  [[nodiscard]] Piece piece_at(double seconds) const {
    return pieces_ ? pieces_->piece_at(seconds) : Piece{setting_};
  }

  [[nodiscard]] Vec3 value_at(double seconds) const {
    return piece_at(seconds).setting.at(seconds).value;
  }

  /// Empty if the value changes.
  [[nodiscard]] std::optional<Vec3> constant() const {
    return pieces_ || setting_.automation ? std::nullopt : std::optional(setting_.value);
  }

  [[nodiscard]] const KeyBounds& bounds() const { return bounds_; }
  [[nodiscard]] Track with(const KeyBounds& bounds) const {
    Track track = *this;
    track.bounds_ = bounds;
    return track;
  }

 private:
  al::Setting setting_;
  KeyBounds bounds_;
  std::shared_ptr<const Piecewise> pieces_;
};

}  // namespace earshot::tracks
