#pragma once

#include "propagation/geometry.h"
#include "propagation/source_log.h"
#include "propagation/surroundings.h"

namespace earshot::propagation {

/// When a transport command (play, stop, seek and so on) reaches the listener.
struct Arrival {
  Frame frame;      ///< the first frame at or after the exact time of arrival
  double late = 0;  ///< how far `frame` is after the exact time, in frames: [0, 1)
};

/// The sound that left a source at the moment of a transport command, spreading as a sphere at the
/// speed of sound. The command takes effect when the sphere meets the listener.
class Wavefront {
 public:
  Wavefront(const SentCommand& command, const Geometry& geometry, const Surroundings& surroundings)
      : sent_(command.frame),
        origin_(geometry.mirror.image_of_point(command.origin)),
        relative_(command.relative),
        geometry_(&geometry),
        surroundings_(&surroundings) {}

  /// Whether the listener is inside the sphere at `frame`.
  [[nodiscard]] bool has_reached(Frame frame) const;

  /// The nearest frame to the time at which the sphere reaches the place where the listener is at
  /// `frame`.
  [[nodiscard]] Frame frame_at_listener(Frame frame) const {
    return sent_ + surroundings_->frame_at(seconds_to_listener(frame));
  }

  /// When the sphere meets the listener, who may be moving. `has_reached(reached)` must be true.
  [[nodiscard]] Arrival arrival(Frame reached) const;

 private:
  [[nodiscard]] double seconds_to_listener(Frame frame) const;
  /// The travel time from the origin to the moving listener, in frames. Only times of up to
  /// `longest_seconds` are searched.
  [[nodiscard]] double travel_frames(double longest_seconds) const;
  [[nodiscard]] Motion listener_at(double seconds) const {
    return relative_ ? Motion{geometry_->ear, {}} : surroundings_->ear_at(seconds, *geometry_);
  }
  [[nodiscard]] double speed() const {
    return surroundings_->world.number(al::Attribute::speed_of_sound);
  }

  Frame sent_;
  Vec3 origin_;    ///< the sphere's centre; for a reflection, mirrored in the walls
  bool relative_;  ///< whether `origin_` is in the listener's own coordinates
  const Geometry* geometry_;
  const Surroundings* surroundings_;
};

}  // namespace earshot::propagation
