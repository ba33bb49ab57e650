#pragma once

#include <limits>
#include <memory>
#include <optional>

#include "al/setting.h"

namespace earshot::tracks {

/// An interval of a track in which its value does not jump.
struct Piece {
  al::Setting setting;  ///< the value in the interval: a constant, or a function of time
  /// In seconds; the next piece starts there.
  double end = std::numeric_limits<double>::infinity();
};

/// A value over the scene's time that is made of several pieces.
class Piecewise {
 public:
  virtual ~Piecewise() = default;
  [[nodiscard]] virtual Piece piece_at(double seconds) const = 0;
};

/// What is known, without evaluating it, about a track that was made from keys (keyframes).
struct KeyBounds {
  double last_time = 0;  ///< of its last key, in seconds
  /// An upper bound on a scalar track's value.
  double highest = std::numeric_limits<double>::infinity();
};

/// A value that may change over a scene's time, such as a source's position or gain. It is a series
/// of pieces, with a jump between each and the next. A scalar uses only the `x` of its Vec3. Cheap
/// to copy.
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

  /// Whether the track was made with no jumps.
  [[nodiscard]] bool is_one_piece() const { return !pieces_; }

  /// The track's value if it never changes, and otherwise empty.
  [[nodiscard]] std::optional<Vec3> constant() const {
    return pieces_ || setting_.automation ? std::nullopt : std::optional(setting_.value);
  }

  [[nodiscard]] const KeyBounds& bounds() const { return bounds_; }
  /// A copy of this track that has these bounds.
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
