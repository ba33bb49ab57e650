#pragma once

#include <memory>
#include <vector>

#include "acoustics/decay.h"
#include "acoustics/distance.h"
#include "math/frame.h"
#include "spatial/panner.h"

namespace earshot::propagation {

/// A room's tail: its late reverberation. Each reflection comes from an image source, which is a
/// mirror image of the source in the walls. Reflections with few bounces are rendered one by one,
/// up to a limit that the room sets. The tail stands for all the others. It is an impulse response
/// of decaying noise, with which any source's direct sound is convolved. Time 0 of the response is
/// the arrival of direct sound from the room's typical distance.
///
/// A length here is how far sound has travelled, in the scene's units.
class LateTail {
 public:
  /// The tail for sources whose distance attenuation has the shape of `shape`.
  LateTail(const acoustics::Room& room, const acoustics::Medium& medium,
           std::shared_ptr<const acoustics::Decay> decay, const acoustics::Attenuation& shape);

  [[nodiscard]] const acoustics::Attenuation& shape() const { return shape_; }

  /// The length by which half of the tail's energy has arrived. A source's distance gain at this
  /// length sets its level in the tail.
  [[nodiscard]] double middle_length() const { return middle_length_; }

  /// The gain of the send to the tail, for a source at `distance`. Multiplied by the source's gain
  /// at `middle_length`, it gives the tail the energy of that source's own late image sources.
  [[nodiscard]] double send_at(double distance) const;

  /// The duration of the response: until the tail is 90 dB down.
  [[nodiscard]] Frame frames(int rate) const { return static_cast<Frame>(seconds_ * rate); }

  /// The impulse response for each output channel, one channel after the other.
  [[nodiscard]] std::vector<float> response(const spatial::Panner& panner) const;

 private:
  [[nodiscard]] acoustics::EnergyDensity density(double (*log_of)(const Octaves&)) const;
  [[nodiscard]] double spreading_undone(double length) const;

  acoustics::Medium medium_;
  std::shared_ptr<const acoustics::Decay> decay_;
  acoustics::Attenuation shape_;
  std::uint64_t seed_;
  double first_length_;              ///< at time 0 of the response
  acoustics::EnergyDensity energy_;  ///< in the middle octaves
  double middle_length_;
  double send_scale_ = 0;  ///< see `send_at`; 0 for a tail with no energy
  double seconds_ = 0;     ///< the duration of the response
};

/// For how long a room rings after a source that has OpenAL's default attenuation.
inline Frame typical_tail_frames(const acoustics::Room& room, const acoustics::Medium& medium,
                                 int rate) {
  return LateTail(room, medium, decay_of(room, medium), {}).frames(rate);
}

}  // namespace earshot::propagation
