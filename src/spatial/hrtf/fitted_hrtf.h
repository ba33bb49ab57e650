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

/// The `fitted` binaural method: each voice runs its own short filters (see EarFilter). They are
/// fitted to the measured responses, and interpolated between the three around the voice's
/// direction. This class holds the filters; HeadFilter runs them for one voice.
class FittedHrtf final : public Hrtf {
 public:
  /// The delays and lengths of one direction's filters.
  struct Extent {
    std::array<double, 2> delays{};  ///< left and right, in frames
    /// The numbers of taps: early left, early right, late left, late right.
    std::array<int, 4> counts{};

    /// Adds `other` to a blend: delays are summed with their weights, and the longer counts are
    /// kept.
    void include(const Extent& other, double weight);
  };

  /// The filters of one direction, packed for blending.
  struct Ears : Extent {
    /// The four filters in the order of `counts`, each padded with zeros to `row_size()`.
    AlignedFloats taps;
  };

  FittedHrtf(std::shared_ptr<const HrirSet> measured, int rate);

  void design_part(int part, int parts) const override;

  /// Sets the delays and sizes of `filters` for an incidence (a direction and its motion), and
  /// fills in `recipe`, from which the `make_filters` kernel then computes their taps. `hint` is
  /// the triangle of the mesh at which the search starts, and is updated; keep it between the calls
  /// for one voice.
  void prepare(const Incidence& incidence, int& hint, BlendedFilters& filters,
               dsp::Recipe& recipe) const;

  [[nodiscard]] double most_lag_seconds() const override {
    const auto [earliest, latest] = set().onsets();
    return (latest - earliest) / set().rate;
  }

  [[nodiscard]] int ring_frames() const override { return 2 * designer_.longest(); }

  /// The floats that each filter takes up, with its padding.
  [[nodiscard]] int row_size() const { return row_size_; }
  /// A row of zeros, as long as any filter.
  [[nodiscard]] const float* zeros() const { return zeros_.data(); }
  [[nodiscard]] const EarDesigner& designer() const { return designer_; }

 private:
  /// A weighted sum of Ears, written to a recipe. `blend_at` averages up to three directions. Each
  /// adds the three corners of its triangle and, for a source inside the head, `neutral_`.
  struct Blend : Extent {
    dsp::Recipe& recipe;
    std::size_t size = 0;  ///< the number of terms so far

    void add(const Ears& ears, double weight);
  };

  /// The filters of one vertex of the mesh, which are designed on first use.
  struct Vertex {
    std::atomic<bool> ready = false;
    std::once_flag designed;
    Ears ears;
  };

  void blend_at(const Incidence& incidence, int& hint, Blend& blend) const;
  void add_corners(const std::array<SphereMesh::Corner, 3>& corners, double weight,
                   Blend& blend) const;
  void add_around(const Vec3& direction, double weight, int& hint, Blend& blend) const;
  [[nodiscard]] const Ears& ears_at(int point) const;
  void design_vertex(int point) const;
  [[nodiscard]] Ears pack(const std::array<EarFilter, 2>& filters) const;

  SphereMesh mesh_;
  EarDesigner designer_;
  int row_size_;
  mutable std::vector<Vertex> vertices_;  ///< one for each vertex of the mesh
  Ears neutral_;                          ///< for sound with no direction
  std::vector<float> zeros_;
};

}  // namespace earshot::spatial
