#pragma once

#include <span>

#include "sound/channels.h"
#include "spatial/sphere_mesh.h"

namespace earshot::spatial {

/// Vector base amplitude panning (VBAP; Pulkki, 1997) for any set of speakers. A sound plays on the
/// three speakers whose triangle contains its direction.
class Vbap {
 public:
  explicit Vbap(const std::vector<sound::Speaker>& speakers);

  /// Writes one gain for each speaker, such that their squares sum to `gain` squared. As
  /// `direction` gets shorter than 1, the sound spreads evenly over all speakers. `hint` is the
  /// triangle at which the search starts, and is updated to the one found.
  void pan(const Vec3& direction, double gain, int& hint, std::span<float> gains) const;

 private:
  std::vector<int> channels_;  ///< the output channel of each speaker that has a direction
  SphereMesh mesh_;
};

}  // namespace earshot::spatial
