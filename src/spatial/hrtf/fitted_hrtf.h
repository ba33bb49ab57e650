#pragma once

#include <atomic>
#include <memory>
#include <mutex>

#include "dsp/kernels.h"
#include "spatial/hrtf/blended_filters.h"
#include "spatial/hrtf/ear_design.h"
#include "spatial/hrtf/hrtf.h"
#include "spatial/sphere_mesh.h"

namespace earshot::spatial {

/// Gives each voice short filters of its own, fitted to the measurements and blended between them.
class FittedHrtf final : public Hrtf {
 public:
  /// Where the filters of one direction begin, and how long they are.
  struct Extent {
    std::array<double, 2> delays{};
    /// Of the early taps of the left and right ear, then of their late taps.
    std::array<int, 4> counts{};

    /// Makes this that of a blend which has `other` in it too.
    void include(const Extent& other, double weight);
  };

  /// The filters of one direction, packed for blending.
  struct Ears : Extent {
    /// Those four, each `row_size()` long and filled up with zeros.
    AlignedFloats taps;
  };

  FittedHrtf(std::shared_ptr<const HrirSet> measured, int rate);

  void design_all() const override;

  /// Sizes `filters` for an incidence, and fills in the recipe that makes their taps. `hint` is
  /// that of Panner::place.
  void prepare(const Incidence& incidence, int& hint, BlendedFilters& filters,
               dsp::Recipe& recipe) const;

  [[nodiscard]] double most_lag_seconds() const override {
    const auto [earliest, latest] = set().onsets();
    return (latest - earliest) / set().rate;
  }

  [[nodiscard]] int ring_frames() const override { return 2 * designer_.longest(); }

  [[nodiscard]] int row_size() const { return row_size_; }
  /// As many as any filter has taps.
  [[nodiscard]] const float* zeros() const { return zeros_.data(); }
  [[nodiscard]] const EarDesigner& designer() const { return designer_; }

 private:
  /// A weighted sum of Ears: at most three corners and the neutral filter, for three directions.
  struct Blend : Extent {
    dsp::Recipe& recipe;
    std::size_t size = 0;

    void add(const Ears& ears, double weight);
  };

  struct Slot {
    std::atomic<bool> ready = false;
    std::once_flag designed;
    Ears ears;
  };

  void blend_at(const Incidence& incidence, int& hint, Blend& blend) const;
  void add_corners(const std::array<SphereMesh::Corner, 3>& corners, double weight,
                   Blend& blend) const;
  void add_around(const Vec3& direction, double weight, int& hint, Blend& blend) const;
  [[nodiscard]] const Ears& ears_at(int point) const;
  void fill_slot(int point) const;
  [[nodiscard]] Ears pack(const std::array<EarFilter, 2>& filters) const;

  SphereMesh mesh_;
  EarDesigner designer_;
  int row_size_;
  mutable std::vector<Slot> slots_;  ///< for each point of the mesh
  Ears neutral_;
  std::vector<float> zeros_;
};

}  // namespace earshot::spatial
