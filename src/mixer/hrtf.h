#pragma once

#include <memory>
#include <mutex>

#include "mixer/ear_design.h"
#include "mixer/sphere_mesh.h"

namespace earshot::mixer {

/// A set of head-related responses, ready to play at one sample rate. Thread-safe.
/// A direction's filters are designed when first used, so a scene pays only for where it goes.
class Hrtf {
 public:
  using Ears = std::array<EarFilter, 2>;

  Hrtf(std::shared_ptr<const HrirSet> set, int rate);

  /// Makes `ears` the blend of the measurements around `direction`; see Panner::place.
  void blend(const Vec3& direction, int& hint, Ears& ears) const;

  [[nodiscard]] const EarDesigner& designer() const { return designer_; }

 private:
  struct Slot {
    std::once_flag designed;
    Ears ears;
  };

  [[nodiscard]] const Ears& measured(int index) const;

  std::shared_ptr<const HrirSet> set_;
  SphereMesh mesh_;
  EarDesigner designer_;
  mutable std::vector<Slot> slots_;
  Ears neutral_;
};

}  // namespace earshot::mixer
