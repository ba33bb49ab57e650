#pragma once

#include <memory>
#include <mutex>
#include <optional>
#include <utility>
#include <vector>

#include "spatial/hrtf/midway.h"

namespace earshot::spatial {

/// Supplies the responses that `exact` binaural adds midway between two others. KEMAR needs 56,000
/// pairs of them, which would take 280 MB, so only those in recent use are kept. Any other is
/// designed again from its two parents, to the same bits. Once the cache is full, that allocates
/// nothing. Thread-safe.
class MidwayCache {
 public:
  /// A pair of responses that either has its own `samples`, or lies midway between two `parents`.
  struct Node : EarResponses {
    std::array<const Node*, 2> parents{};
    mutable int slot = kNotKept;  ///< where the cache keeps its samples
    /// Those of the parents, once they are known. Finding them is a quarter of a design's work.
    mutable std::optional<MidwayDesigner::Lags> lags{};
  };

  /// For responses of `frames` frames, of which about `bytes` are kept.
  MidwayCache(MidwayDesigner designer, int frames, std::size_t bytes);

  [[nodiscard]] const MidwayDesigner& designer() const { return designer_; }

  /// Sets `samples` to those of `node`.
  void read(const Node& node, EarSamples& samples) const;

  /// Designs the samples of `node` now, so that `read` is likely to find them.
  void prepare(const Node& node) const;

  /// See MidwayDesigner::blend_well.
  [[nodiscard]] bool blend_well(const Node& a, const Node& b) const;

 private:
  static constexpr int kNotKept = -1;

  using SharedSpectra = std::shared_ptr<MidwayDesigner::EarSpectra>;

  /// What one thread needs to design responses.
  struct Workspace {
    MidwayDesigner::Scratch scratch;
    EarSamples samples;
    /// The spectra of the nodes that were used last, the latest first. A voice goes from one cell
    /// to the next, so the same few are needed again and again.
    std::vector<std::pair<const Node*, SharedSpectra>> recent;
  };

  struct Slot {
    const Node* node = nullptr;
    bool was_read = false;  ///< since the search for a slot to reuse last passed it
    EarSamples samples;
  };

  /// Calls `work` with a workspace that no other thread is using.
  template <class Work>
  void with_workspace(const Work& work) const;

  /// Returns false if the samples are not kept.
  bool copy_kept(const Node& node, EarSamples& samples) const;
  void keep(const Node& node, const MidwayDesigner::Lags& lags, const EarSamples& samples) const;
  void design(const Node& node, EarSamples& samples, Workspace& workspace) const;
  SharedSpectra spectra_of(const Node& node, Workspace& workspace) const;

  MidwayDesigner designer_;
  std::size_t most_slots_;
  mutable std::mutex mutex_;  ///< guards the members below, and those of a node that are mutable
  mutable std::vector<Slot> slots_;
  mutable std::size_t next_slot_ = 0;  ///< where the search for a slot to reuse goes on
  mutable std::vector<std::unique_ptr<Workspace>> idle_workspaces_;
};

}  // namespace earshot::spatial
