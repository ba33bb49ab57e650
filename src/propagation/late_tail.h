#pragma once

#include <memory>
#include <vector>

#include "acoustics/decay.h"
#include "acoustics/distance.h"
#include "math/frame.h"
#include "spatial/panner.h"

namespace earshot::propagation {

/// The images above a room's order, as noise that the direct sound of any source is convolved with.
/// Its time runs from the direct sound at the room's typical distance.
class LateTail {
 public:
  /// For sources whose gains fall with distance as those of `shape` do.
  LateTail(const acoustics::Room& room, const acoustics::Medium& medium,
           std::shared_ptr<const acoustics::Decay> decay, const acoustics::Attenuation& shape);

  [[nodiscard]] const acoustics::Attenuation& shape() const { return shape_; }

  /// The path that is longer than half of the tail's energy. A source's gain there sets its level.
  [[nodiscard]] double middle_length() const { return middle_length_; }

  /// Times that gain, the send which gives a source at `distance` the energy of its own late
  /// images.
  [[nodiscard]] double send_at(double distance) const;

  /// Until it is 90 dB down.
  [[nodiscard]] Frame frames(int rate) const { return static_cast<Frame>(seconds_ * rate); }

  /// For each channel, one after the other.
  [[nodiscard]] std::vector<float> response(const spatial::Panner& panner) const;

 private:
  [[nodiscard]] acoustics::EnergyDensity density(double (*log_of)(const Octaves&)) const;
  [[nodiscard]] double spreading_undone(double length) const;

  acoustics::Medium medium_;
  std::shared_ptr<const acoustics::Decay> decay_;
  acoustics::Attenuation shape_;
  std::uint64_t seed_;
  double first_length_;
  acoustics::EnergyDensity energy_;  ///< in the middle octaves
  double middle_length_;
  double send_scale_ = 0;
  double seconds_ = 0;
};

}  // namespace earshot::propagation
