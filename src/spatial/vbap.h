#pragma once

#include <span>

#include "sound/channels.h"
#include "spatial/sphere_mesh.h"

namespace earshot::spatial {

/// Vector base amplitude panning (Pulkki, 1997) over any speakers.
class Vbap {
 public:
  explicit Vbap(const std::vector<sound::Speaker>& speakers);

  /// One gain for each speaker; their squares sum to `gain` squared. A `direction` shorter than 1
  /// spreads towards all speakers alike. `hint` is that of SphereMesh::locate.
  void pan(const Vec3& direction, double gain, int& hint, std::span<float> gains) const;

 private:
  std::vector<int> channels_;  ///< of each direction of the mesh
  SphereMesh mesh_;
};

}  // namespace earshot::spatial
