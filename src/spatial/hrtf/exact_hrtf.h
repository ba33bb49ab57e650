#pragma once

#include <atomic>
#include <deque>
#include <mutex>
#include <span>
#include <unordered_map>

#include "spatial/hrtf/hrtf.h"
#include "spatial/hrtf/incidence.h"
#include "spatial/hrtf/midway_cache.h"
#include "spatial/sphere_mesh.h"

namespace earshot::spatial {

/// The `exact` binaural method: it uses the measured responses unchanged, and pans each voice
/// between the three around its direction, as between virtual speakers.
///
/// A blend of two neighbours whose phases differ would cancel at some frequencies. The measured
/// directions are the corners of a mesh of triangles, called cells. Where two neighbours would
/// cancel, the edge between them is split at a new response, designed to lie midway (see
/// MidwayDesigner). Splitting repeats until every blend keeps its level. A cell is split only when
/// a voice reaches it, unless all are designed in advance.
class ExactHrtf final : public Hrtf {
 public:
  /// A voice's gain into one pair of responses.
  struct Share {
    const EarResponses* responses;
    float weight;  ///< above 0
  };

  /// All the gains of one voice.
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
    /// Room for the three corners around each of the five directions that `share_out` averages, and
    /// for the responses of sound with no direction.
    std::array<Share, 16> shares_{};
    std::size_t count_ = 0;
  };

  static constexpr std::size_t kCacheBytes = std::size_t{32} << 20;

  /// `cache_bytes` is the memory for the added responses. It changes only the speed.
  ExactHrtf(std::shared_ptr<const HrirSet> measured, int rate,
            std::size_t cache_bytes = kCacheBytes);

  /// Sets `shares` to a voice's gains at `incidence`, which is its direction and that direction's
  /// motion. `hint` is the triangle at which the search starts, and is updated; keep it between the
  /// calls for one voice.
  void share_out(const Incidence& incidence, int& hint, Shares& shares) const;

  /// The whole sphere takes seconds.
  void design_part(int part, int parts) const override;
  void read(const EarResponses& responses, EarSamples& samples) const override;
  /// How many pairs of responses there are so far.
  [[nodiscard]] int feed_count() const;
  [[nodiscard]] double most_lag_seconds() const override {
    return (set().onsets()[1] + lead_) / set().rate;
  }
  [[nodiscard]] int ring_frames() const override { return frames_; }

 private:
  /// A vertex of the subdivided mesh, with its responses.
  struct Point : MidwayCache::Node {
    Vec3 direction;
    int generation = 0;  ///< 0 for a measurement; one more with each split
  };

  /// A triangle. If `middle` is set, it is split there, on the edge from corner `cut` to the next.
  struct Cell {
    std::array<const Point*, 3> corners{};
    int cut = 0;
    const Point* middle = nullptr;
    /// The two halves, made on first use: first the one that keeps corner `cut`.
    std::array<std::atomic<Cell*>, 2> halves{};
  };

  /// Adds the gains for one direction. Returns the cell that contains it, or null for no direction.
  const Cell* add_shares(const Vec3& direction, double weight, int& hint, Shares& shares) const;

  // These lock `designing_` only to look up or store a result, so threads can design at the same
  // time. Two that design the same thing get the same result, and the first is kept.
  Cell& root_cell(int triangle) const;
  Cell& half_of(Cell& cell, int half) const;
  void design_halves(Cell& cell) const;
  Cell& add_cell(std::atomic<Cell*>& place, const std::array<const Point*, 3>& corners) const;
  const Point* middle_of(const Point& a, const Point& b) const;

  // The caller of these two holds `designing_`.
  const Point& mesh_point(int point) const;
  const Point& add_point(Point point) const;

  int rate_;
  double lead_;  ///< added to every response's delay, in frames at the set's rate
  int frames_;
  double gain_;
  SphereMesh mesh_;
  MidwayCache midway_;
  mutable std::vector<std::atomic<Cell*>> roots_;  ///< a cell for each triangle of the mesh
  mutable std::mutex designing_;                   ///< guards the members below
  mutable dsp::SincBank sinc_;
  mutable std::deque<Point> points_;
  mutable std::deque<Cell> cells_;
  mutable std::vector<const Point*> mesh_points_;
  /// The midpoint of each edge, by the indices of the edge's two ends; null for an edge that needs
  /// no split.
  mutable std::unordered_map<std::uint64_t, const Point*> middles_;
  const Point* neutral_;  ///< a plain impulse, for sound with no direction
};

}  // namespace earshot::spatial
