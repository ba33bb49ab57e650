#pragma once

#include <atomic>
#include <memory>
#include <mutex>

#include "dsp/kernels.h"
#include "mixer/ear_design.h"
#include "mixer/sphere_mesh.h"

namespace earshot::mixer {

/// A set of head-related responses, ready to play at one sample rate. Thread-safe.
/// A direction's filters are designed when first used, so a scene pays only for where it goes.
class Hrtf {
 public:
  /// The filters of one direction, packed for blending.
  struct Ears {
    std::array<double, 2> delays{};
    /// Of the early taps of the left and right ear, then of their late taps.
    std::array<int, 4> counts{};
    /// Those four, each `row_size()` long and filled up with zeros.
    std::vector<float> taps;
  };

  struct Share {
    const Ears* ears;
    double weight;
  };

  Hrtf(std::shared_ptr<const HrirSet> set, int rate);

  /// Appends the measurements around `direction`, with weights that sum to `weight`. `direction`
  /// and `hint` are those of Panner::place.
  void find_shares(const Vec3& direction, double weight, int& hint,
                   std::vector<Share>& shares) const;

  /// Whether `direction` has the same measurements around it as the one that gave `hint`.
  [[nodiscard]] bool is_near(const Vec3& direction, int hint) const {
    return mesh_.contains(hint, direction);
  }

  [[nodiscard]] int row_size() const { return row_size_; }
  [[nodiscard]] const EarDesigner& designer() const { return designer_; }

 private:
  struct Slot {
    std::atomic<bool> ready = false;
    std::once_flag designed;
    Ears ears;
  };

  [[nodiscard]] const Ears& measured(int index) const;
  [[nodiscard]] Ears pack(const std::array<EarFilter, 2>& filters) const;

  std::shared_ptr<const HrirSet> set_;
  SphereMesh mesh_;
  EarDesigner designer_;
  int row_size_;
  mutable std::vector<Slot> slots_;
  Ears neutral_;
};

}  // namespace earshot::mixer
