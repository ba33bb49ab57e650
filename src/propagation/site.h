#pragma once

#include <memory>
#include <vector>

#include "propagation/geometry.h"
#include "propagation/late_tail.h"
#include "spatial/output_format.h"

namespace earshot::propagation {

class TracedTails;

/// Which components of the sound are rendered: the direct sound, the early reflections and the late
/// reverberation. The three sum to the whole mix.
struct Components {
  bool direct = true;
  bool early = true;  ///< image sources: a source's mirror images in the walls
  bool late = true;   ///< the room's tails, and effect slots

  friend bool operator==(const Components&, const Components&) = default;
};

/// The acoustic space in which a renderer's sources are heard. It lists the paths that every source
/// has to the listener, and owns what lies along them: the filters of the walls and the air, and
/// the room's tails (its late reverberation). It does not change during a render.
class Site {
 public:
  /// Open space with no air absorption. The first of `geometries` is the main path: the direct one
  /// to the listener.
  explicit Site(std::vector<Geometry> geometries = {Geometry{}})
      : geometries_(std::move(geometries)) {}

  /// A room has a tail for each of `tail_shapes`, which are the different distance attenuations of
  /// its sources. If they are shared, there are at most mixer::kMaxTails.
  /// `first_listener_gain` is the listener's gain as the first sound starts.
  Site(const spatial::OutputFormat& format, const acoustics::Medium& medium,
       const std::optional<acoustics::Room>& room,
       std::span<const acoustics::Attenuation> tail_shapes, double first_listener_gain,
       const Components& components);

  [[nodiscard]] std::span<const Geometry> geometries() const { return geometries_; }
  /// If the tails are traced, these only say how long they last and where their middle is.
  [[nodiscard]] const std::vector<LateTail>& tails() const { return tails_; }
  /// Null unless each source has a traced tail of its own.
  [[nodiscard]] const TracedTails* traced_tails() const { return traced_tails_.get(); }
  [[nodiscard]] bool has_air() const { return air_ != nullptr; }
  /// Geometry::ear for each microphone.
  [[nodiscard]] std::span<const Vec3> ears() const { return ears_; }
  [[nodiscard]] bool plays_late() const { return plays_late_; }

  /// The index of the tail that was made for a source with this attenuation; 0 if there is none.
  [[nodiscard]] int tail_for(const acoustics::Attenuation& attenuation) const;

  /// A factor on all that is sent to the tails: the listener's gain as the first sound starts. A
  /// tail's output is scaled by the listener's present gain over this factor, so a gain that never
  /// changes needs no scaling there and adds no rounding.
  [[nodiscard]] double tail_send_gain() const { return tail_send_gain_; }

  /// For how many frames the tails sound on once all paths are silent.
  [[nodiscard]] Frame tail_frames() const { return tail_frames_; }

 private:
  void add_paths(Geometry geometry, std::span<const spatial::Microphone> microphones);

  std::vector<Geometry> geometries_;
  std::vector<std::shared_ptr<const dsp::BlockFilter>> walls_;
  std::shared_ptr<const dsp::LossFilters> air_;
  std::vector<LateTail> tails_;
  std::shared_ptr<const TracedTails> traced_tails_;
  std::vector<Vec3> ears_;
  double typical_distance_ = 0;  ///< of the room; attenuations are compared beyond it
  double tail_send_gain_ = 1;
  bool plays_late_ = true;
  Frame tail_frames_ = 0;
};

}  // namespace earshot::propagation
