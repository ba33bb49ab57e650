#include "spatial/hrtf/midway_cache.h"

#include <algorithm>

namespace earshot::spatial {
namespace {

/// However long the responses are, the cache has room for a node with all its ancestors.
constexpr std::size_t kFewestSlots = 64;
/// More than are ever in use at once, which is one for each generation of a node's ancestors.
constexpr std::size_t kRecentSpectra = 16;

}  // namespace

MidwayCache::MidwayCache(MidwayDesigner designer, int frames, std::size_t bytes)
    : designer_(std::move(designer)),
      most_slots_(std::max(kFewestSlots, bytes / (2 * sizeof(float) * frames))) {}

template <class Work>
void MidwayCache::with_workspace(const Work& work) const {
  std::unique_lock lock(mutex_);
  if (idle_workspaces_.empty())
    idle_workspaces_.push_back(std::make_unique<Workspace>(Workspace{designer_.make_scratch()}));
  std::unique_ptr<Workspace> workspace = std::move(idle_workspaces_.back());
  idle_workspaces_.pop_back();
  lock.unlock();
  work(*workspace);
  lock.lock();
  idle_workspaces_.push_back(std::move(workspace));
}

void MidwayCache::read(const Node& node, EarSamples& samples) const {
  if (!copy_kept(node, samples))
    with_workspace([&](Workspace& workspace) { design(node, samples, workspace); });
}

void MidwayCache::prepare(const Node& node) const {
  with_workspace([&](Workspace& workspace) { spectra_of(node, workspace); });
}

bool MidwayCache::blend_well(const Node& a, const Node& b) const {
  bool result = false;
  with_workspace([&](Workspace& workspace) {
    result = designer_.blend_well(*spectra_of(a, workspace), *spectra_of(b, workspace));
  });
  return result;
}

bool MidwayCache::copy_kept(const Node& node, EarSamples& samples) const {
  if (node.parents[0] == nullptr) {
    samples = node.samples;
    return true;
  }
  const std::lock_guard lock(mutex_);
  if (node.slot == kNotKept) return false;
  slots_[node.slot].was_read = true;
  samples = slots_[node.slot].samples;
  return true;
}

/// A full cache reuses the next slot that nobody has read since its last turn. This is the "clock"
/// algorithm, which comes close to dropping the least recently used.
void MidwayCache::keep(const Node& node, const MidwayDesigner::Lags& lags,
                       const EarSamples& samples) const {
  const std::lock_guard lock(mutex_);
  node.lags = lags;
  if (node.slot != kNotKept) return;  // another thread was faster
  if (slots_.size() < most_slots_) {
    slots_.push_back({&node, false, samples});
    node.slot = static_cast<int>(slots_.size()) - 1;
    return;
  }
  do {
    next_slot_ = (next_slot_ + 1) % slots_.size();
  } while (std::exchange(slots_[next_slot_].was_read, false));
  Slot& slot = slots_[next_slot_];
  node.slot = std::exchange(slot.node->slot, kNotKept);
  slot.node = &node;
  slot.samples = samples;
}

void MidwayCache::design(const Node& node, EarSamples& samples, Workspace& workspace) const {
  const SharedSpectra first = spectra_of(*node.parents[0], workspace);
  const SharedSpectra second = spectra_of(*node.parents[1], workspace);
  std::unique_lock lock(mutex_);
  std::optional<MidwayDesigner::Lags> lags = node.lags;
  lock.unlock();
  if (!lags) lags = designer_.lags_of(*first, *second, workspace.scratch);
  designer_.between(*first, *second, *lags, samples, workspace.scratch);
  keep(node, *lags, samples);
}

MidwayCache::SharedSpectra MidwayCache::spectra_of(const Node& node, Workspace& workspace) const {
  auto& recent = workspace.recent;
  auto entry = std::ranges::find(recent, &node, [](const auto& each) { return each.first; });
  if (entry == recent.end()) {
    if (!copy_kept(node, workspace.samples)) design(node, workspace.samples, workspace);
    if (recent.size() < kRecentSpectra) {
      recent.emplace_back(nullptr,
                          std::make_shared<MidwayDesigner::EarSpectra>(designer_.make_spectra()));
    }
    // Replace the oldest spectra that no caller is still holding.
    entry = std::prev(recent.end());
    while (entry->second.use_count() > 1) --entry;
    entry->first = &node;
    designer_.transform(workspace.samples, *entry->second, workspace.scratch);
  }
  std::rotate(recent.begin(), entry, std::next(entry));
  return recent.front().second;
}

}  // namespace earshot::spatial
