#pragma once

#include <atomic>
#include <deque>
#include <map>
#include <mutex>
#include <span>

#include "spatial/hrtf/hrtf.h"
#include "spatial/hrtf/incidence.h"
#include "spatial/hrtf/midway.h"
#include "spatial/sphere_mesh.h"

namespace earshot::spatial {

/// Pans each voice between the measured responses themselves, as between speakers. Where two
/// neighbours would cancel, their triangles are split at a response that is designed to lie
/// between.
class ExactHrtf final : public Hrtf {
 public:
  struct Share {
    const EarResponses* responses;
    float weight;  ///< above 0
  };

  class Shares {
   public:
    [[nodiscard]] std::span<const Share> all() const { return std::span(shares_).first(count_); }
    [[nodiscard]] float weight_of(const EarResponses* responses) const {
      for (const Share& share : all()) {
        if (share.responses == responses) return share.weight;
      }
      return 0;
    }
    void clear() { count_ = 0; }
    void add(const EarResponses* responses, double weight);

   private:
    /// Three corners for each of five directions, and the responses for none.
    std::array<Share, 16> shares_{};
    std::size_t count_ = 0;
  };

  ExactHrtf(std::shared_ptr<const HrirSet> measured, int rate);

  /// `hint` is that of Panner::place.
  void share_out(const Incidence& incidence, int& hint, Shares& shares) const;

  /// The whole sphere would take seconds and hundreds of megabytes, so cells wait until they are
  /// reached.
  void design_all() const override {}
  [[nodiscard]] double most_lag_seconds() const override {
    return (set().onsets()[1] + lead_) / set().rate;
  }
  [[nodiscard]] int ring_frames() const override { return frames_; }

 private:
  struct Point : EarResponses {
    Vec3 direction;
    int generation = 0;  ///< how many splits it took to make it
  };

  /// A triangle, which is split between the corner `cut` and the next if it has a `middle`.
  struct Cell {
    std::array<const Point*, 3> corners{};
    int cut = 0;
    const Point* middle = nullptr;
    /// Those that keep the one and the other end of the cut.
    std::array<std::atomic<Cell*>, 2> halves{};
  };

  /// Returns the cell that the direction is in, if any.
  const Cell* add_shares(const Vec3& direction, double weight, int& hint, Shares& shares) const;

  // The first two take the lock, and the rest need it.
  Cell& root_cell(int triangle) const;
  Cell& half_of(Cell& cell, int half) const;
  Cell& add_cell(const std::array<const Point*, 3>& corners) const;
  const Point* middle_of(const Point& a, const Point& b) const;
  const Point& mesh_point(int point) const;
  const Point& add_point(EarSamples samples, std::uint64_t rank, const Vec3& direction,
                         int generation) const;

  int rate_;
  double lead_;  ///< frames of the set that are added to every delay
  int frames_;
  double gain_;
  SphereMesh mesh_;
  MidwayDesigner midway_;
  mutable std::vector<std::atomic<Cell*>> roots_;  ///< for each triangle of the mesh
  mutable std::mutex designing_;                   ///< for all below
  mutable dsp::SincBank sinc_;
  mutable std::deque<Point> points_;
  mutable std::deque<Cell> cells_;
  mutable std::vector<const Point*> mesh_points_;
  mutable std::map<std::array<const Point*, 2>, const Point*> middles_;  ///< null if none is needed
  const Point* neutral_;
};

}  // namespace earshot::spatial
