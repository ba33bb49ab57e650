#include "mixer/feed_convolver.h"

#include <utility>

#include "mixer/segments.h"
#include "simd/vectorized.h"

namespace earshot::mixer {
namespace {

/// Splits the frames [first, first + count) at the ticks, and calls `visit` for each piece with its
/// offset from `first`, its offset in its tick, its length, and its number from 0.
template <class Visit>
void for_each_tick(Frame first, int count, const Visit& visit) {
  for (int done = 0, tick = 0; done < count; ++tick) {
    const auto offset = static_cast<int>((first + done) % kTick);
    const int frames = std::min(count - done, dsp::kMaxRun - offset);
    visit(done, offset, frames, tick);
    done += frames;
  }
}

}  // namespace

FeedConvolver::FeedConvolver(const spatial::Hrtf& hrtf, const dsp::TickTransform& transform,
                             const dsp::Kernels& kernels, std::pmr::memory_resource* memory)
    : hrtf_(&hrtf),
      transform_(&transform),
      kernels_(&kernels),
      partitions_(std::max(1, (hrtf.ring_frames() - 1) / dsp::kMaxRun)),
      taken_(memory),
      active_(memory),
      idle_(memory),
      terms_(partitions_),
      sums_(kTicks) {
  for (std::vector<float>& ear : samples_) ear.reserve(hrtf.ring_frames());
}

Pooled<FeedConvolver::ActiveFeed> FeedConvolver::activate(const spatial::EarResponses& responses) {
  std::pmr::memory_resource* memory = idle_.get_allocator().resource();
  if (idle_.empty()) idle_.push_back(make_pooled<ActiveFeed>(memory, partitions_, memory));
  Pooled<ActiveFeed> active = std::move(idle_.back());
  idle_.pop_back();
  active->recent.fill(0);
  active->responses = &responses;
  std::ranges::fill(active->sounding, 0);
  active->newest = 0;
  active->quiet_ticks = partitions_;
  active->tick_sounds = false;
  hrtf_->read(responses, samples_);
  for (int ear = 0; ear < 2; ++ear) {
    const std::vector<float>& samples = samples_[ear];
    const auto block_at = [&](std::size_t first) {
      std::array<float, dsp::kMaxRun> block{};
      if (first < samples.size())
        std::copy_n(&samples[first], std::min(block.size(), samples.size() - first), block.begin());
      return block;
    };
    active->heads[ear] = block_at(0);
    for (int i = 0; i < partitions_; ++i)
      transform_->forward(block_at((i + 1) * kTick).data(), *kernels_, active->partitions[i][ear]);
  }
  return active;
}

/// Pairs each feed that was given to `take` with its ActiveFeed, and starts one where there is
/// none.
void FeedConvolver::match_active_feeds() {
  const auto rank_of = [](const Pooled<ActiveFeed>& active) { return active->responses->rank; };
  for (const auto& active : active_) active->feed = nullptr;
  for (const FeedBus::Feed* feed : taken_) {
    auto active = std::ranges::lower_bound(active_, feed->responses->rank, {}, rank_of);
    if (active == active_.end() || (*active)->responses != feed->responses)
      active = active_.insert(active, activate(*feed->responses));
    (*active)->feed = feed;
  }
  taken_.clear();
}

void FeedConvolver::process(Frame first, int count) {
  ears_.clear(0, count);
  match_active_feeds();
  has_sum_.fill(false);
  for (Pooled<ActiveFeed>& active : active_) {
    simd::vectorized([&] { play(*active, first, count); });
    if (active->quiet_ticks >= partitions_ && !active->tick_sounds)
      idle_.push_back(std::move(active));
  }
  std::erase(active_, nullptr);
  add_partitions(first, count);
}

/// Convolves one feed with the heads of its responses, and gathers its input for the partitions.
EARSHOT_VECTOR_INLINE void FeedConvolver::play(ActiveFeed& active, Frame first, int count) {
  const int fed_from = active.feed != nullptr ? active.feed->begin : 0;
  const int fed_to = active.feed != nullptr ? active.feed->end : 0;
  for_each_tick(first, count, [&](int done, int offset, int frames, int tick) {
    float* const fresh = &active.recent[kTick + offset];  // silent so far
    int sounds = 0;
    for (int i = std::max(done, fed_from); i < std::min(done + frames, fed_to); ++i) {
      fresh[i - done] = active.feed->samples[i];
      sounds |= int{fresh[i - done] != 0};
    }
    active.tick_sounds = active.tick_sounds || sounds != 0;
    // A head is one tick long, so it sounds if this tick or the one before had input.
    if (active.tick_sounds || active.quiet_ticks == 0)
      kernels_->convolve_pair(fresh, {active.heads[0].data(), active.heads[1].data()}, frames,
                              ears_.at(done));
    if (offset + frames == kTick && (active.tick_sounds || active.quiet_ticks < partitions_))
      finish_tick(active, tick);
  });
}

/// Transforms the tick of input that is complete, and adds the feed's spectral products to `sums_`.
EARSHOT_VECTOR_INLINE inline void FeedConvolver::finish_tick(ActiveFeed& active, int tick) {
  active.newest = (active.newest == 0 ? partitions_ : active.newest) - 1;
  active.sounding[active.newest] = static_cast<char>(active.tick_sounds);
  if (active.tick_sounds)
    transform_->forward(&active.recent[kTick], *kernels_, active.blocks[active.newest]);
  active.quiet_ticks = std::exchange(active.tick_sounds, false) ? 0 : active.quiet_ticks + 1;
  for (int i = 0; i < kTick; ++i) active.recent[i] = std::exchange(active.recent[kTick + i], 0);
  std::size_t count = 0;
  for (int age = 0, block = active.newest; age < partitions_; ++age) {
    if (active.sounding[block] != 0)
      terms_[count++] = {&active.blocks[block], &active.partitions[age]};
    block = block + 1 < partitions_ ? block + 1 : 0;
  }
  if (count == 0) return;
  if (!std::exchange(has_sum_[tick], true)) sums_[tick] = {};
  kernels_->add_products({terms_.data(), count}, sums_[tick]);
}

/// Transforms the summed products back, and overlap-adds them to the ears.
void FeedConvolver::add_partitions(Frame first, int count) {
  for_each_tick(first, count, [&](int done, int offset, int frames, int tick) {
    for (int ear = 0; ear < 2; ++ear) {
      auto& pending = pending_[ear];
      kernels_->add(&pending[offset], frames, ears_.at(done)[ear]);
      if (offset + frames < kTick) continue;
      std::array<float, 2 * kTick> next{};
      if (has_sum_[tick]) transform_->inverse(sums_[tick][ear], *kernels_, next.data());
      kernels_->add(&pending[kTick], kTick, next.data());
      pending = next;
    }
  });
}

}  // namespace earshot::mixer
