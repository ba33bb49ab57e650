#pragma once

#include <memory>
#include <vector>

#include "propagation/geometry.h"
#include "propagation/late_tail.h"
#include "spatial/output_format.h"

namespace earshot::propagation {

/// The components of a mix, which sum to the whole.
struct Components {
  bool direct = true;
  bool early = true;  ///< image sources
  bool late = true;   ///< tails and effects

  friend bool operator==(const Components&, const Components&) = default;
};

/// The place where a renderer's sources are heard: their paths, and what lies along those.
class Site {
 public:
  /// Open space with no air. The first of `geometries` is the main path.
  explicit Site(std::vector<Geometry> geometries = {Geometry{}})
      : geometries_(std::move(geometries)) {}

  /// A room has a tail for each of `tail_shapes`, of which there are at most mixer::kMaxTails.
  /// `first_listener_gain` is the listener's gain as the first sound starts.
  Site(const spatial::OutputFormat& format, const acoustics::Medium& medium,
       const std::optional<acoustics::Room>& room,
       std::span<const acoustics::Attenuation> tail_shapes, double first_listener_gain,
       const Components& components);

  [[nodiscard]] std::span<const Geometry> geometries() const { return geometries_; }
  [[nodiscard]] const std::vector<LateTail>& tails() const { return tails_; }
  [[nodiscard]] bool has_air() const { return air_ != nullptr; }
  [[nodiscard]] bool has_microphones() const { return geometries_.back().has_microphone(); }
  [[nodiscard]] bool plays_late() const { return plays_late_; }

  /// The index of the tail that decays as a source's images do; the first, if none does.
  [[nodiscard]] int tail_for(const acoustics::Attenuation& attenuation) const;

  /// A factor on all that is sent to the tails, which their outputs trade for the listener's gain
  /// of the moment. It equals a gain that never changes, whose output is then not scaled at all.
  [[nodiscard]] double tail_send_gain() const { return tail_send_gain_; }

  /// For how many frames it rings once all paths are silent.
  [[nodiscard]] Frame ring_frames() const { return ring_frames_; }

 private:
  void add_paths(Geometry geometry, std::span<const spatial::Microphone> microphones);

  std::vector<Geometry> geometries_;
  std::vector<std::shared_ptr<const dsp::BlockFilter>> walls_;
  std::shared_ptr<const dsp::LossFilters> air_;
  std::vector<LateTail> tails_;
  double typical_distance_ = 0;
  double tail_send_gain_ = 1;
  bool plays_late_ = true;
  Frame ring_frames_ = 0;
};

}  // namespace earshot::propagation
