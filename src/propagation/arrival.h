#pragma once

#include "propagation/geometry.h"
#include "propagation/source_log.h"
#include "propagation/surroundings.h"

namespace earshot::propagation {

/// When a transport command reaches the listener.
struct Arrival {
  Frame frame;      ///< the first at or after that time
  double late = 0;  ///< by how much that frame is after it, in [0, 1)
};

/// The sound that left a source with a command, spreading as a sphere.
class Wavefront {
 public:
  Wavefront(const SentCommand& command, const Geometry& geometry, const Surroundings& surroundings)
      : sent_(command.frame),
        origin_(geometry.mirror.image_of_point(command.origin)),
        relative_(command.relative),
        geometry_(&geometry),
        surroundings_(&surroundings) {}

  /// Whether the listener is inside it at `frame`.
  [[nodiscard]] bool has_reached(Frame frame) const;

  /// When it meets the listener, who may be moving, given a frame at which it `has_reached`.
  [[nodiscard]] Arrival arrival(Frame reached) const;

 private:
  [[nodiscard]] double travel_frames(double longest_seconds) const;
  [[nodiscard]] Motion listener_at(double seconds) const {
    return relative_ ? Motion{geometry_->ear, {}} : surroundings_->ear_at(seconds, *geometry_);
  }
  [[nodiscard]] double speed() const {
    return surroundings_->world.number(al::Attribute::speed_of_sound);
  }

  Frame sent_;
  Vec3 origin_;
  bool relative_;
  const Geometry* geometry_;
  const Surroundings* surroundings_;
};

}  // namespace earshot::propagation
