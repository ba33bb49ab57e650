#include "mixer/feed_convolver.h"

#include <utility>

#include "mixer/segments.h"
#include "simd/vectorized.h"

namespace earshot::mixer {
namespace {

/// Calls `visit` for the part of [first, first + count) in each tick, with its offset in those
/// frames, its offset in the tick, its length, and the number of the tick from 0.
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

FeedConvolver::FeedConvolver(int frames, const dsp::TickTransform& transform,
                             const dsp::Kernels& kernels)
    : transform_(&transform),
      kernels_(&kernels),
      partitions_(std::max(1, (frames - 1) / dsp::kMaxRun)),
      terms_(partitions_),
      sums_(kTicks) {}

std::unique_ptr<FeedConvolver::Line> FeedConvolver::start_line(
    const spatial::EarResponses& responses) {
  if (idle_.empty()) idle_.push_back(std::make_unique<Line>());
  std::unique_ptr<Line> line = std::move(idle_.back());
  idle_.pop_back();
  line->recent.fill(0);
  line->responses = &responses;
  line->partitions.resize(partitions_);
  line->blocks.resize(partitions_);
  line->sounding.assign(partitions_, 0);
  line->newest = 0;
  line->quiet_ticks = partitions_;
  line->tick_sounds = false;
  for (int ear = 0; ear < 2; ++ear) {
    const std::vector<float>& samples = responses.samples[ear];
    const auto block_at = [&](std::size_t first) {
      std::array<float, dsp::kMaxRun> block{};
      if (first < samples.size())
        std::copy_n(&samples[first], std::min(block.size(), samples.size() - first), block.begin());
      return block;
    };
    line->heads[ear] = block_at(0);
    for (int i = 0; i < partitions_; ++i)
      transform_->forward(block_at((i + 1) * kTick).data(), *kernels_, line->partitions[i][ear]);
  }
  return line;
}

void FeedConvolver::match_lines() {
  const auto rank_of = [](const std::unique_ptr<Line>& line) { return line->responses->rank; };
  for (const auto& line : lines_) line->feed = nullptr;
  for (const FeedBus::Feed* feed : taken_) {
    auto line = std::ranges::lower_bound(lines_, feed->responses->rank, {}, rank_of);
    if (line == lines_.end() || (*line)->responses != feed->responses)
      line = lines_.insert(line, start_line(*feed->responses));
    (*line)->feed = feed;
  }
  taken_.clear();
}

void FeedConvolver::process(Frame first, int count) {
  ears_.clear(0, count);
  match_lines();
  has_sum_.fill(false);
  for (std::unique_ptr<Line>& line : lines_) {
    simd::vectorized([&] { play(*line, first, count); });
    if (line->quiet_ticks >= partitions_ && !line->tick_sounds) idle_.push_back(std::move(line));
  }
  std::erase(lines_, nullptr);
  add_partitions(first, count);
}

EARSHOT_VECTOR_INLINE void FeedConvolver::play(Line& line, Frame first, int count) {
  const int fed_from = line.feed != nullptr ? line.feed->begin : 0;
  const int fed_to = line.feed != nullptr ? line.feed->end : 0;
  for_each_tick(first, count, [&](int done, int offset, int frames, int tick) {
    float* const fresh = &line.recent[kTick + offset];  // silent so far
    int sounds = 0;
    for (int i = std::max(done, fed_from); i < std::min(done + frames, fed_to); ++i) {
      fresh[i - done] = line.feed->samples[i];
      sounds |= int{fresh[i - done] != 0};
    }
    line.tick_sounds = line.tick_sounds || sounds != 0;
    if (line.tick_sounds || line.quiet_ticks == 0)
      kernels_->convolve_pair(fresh, {line.heads[0].data(), line.heads[1].data()}, frames,
                              ears_.at(done));
    if (offset + frames == kTick && (line.tick_sounds || line.quiet_ticks < partitions_))
      finish_tick(line, tick);
  });
}

EARSHOT_VECTOR_INLINE inline void FeedConvolver::finish_tick(Line& line, int tick) {
  line.newest = (line.newest == 0 ? partitions_ : line.newest) - 1;
  line.sounding[line.newest] = static_cast<char>(line.tick_sounds);
  if (line.tick_sounds)
    transform_->forward(&line.recent[kTick], *kernels_, line.blocks[line.newest]);
  line.quiet_ticks = std::exchange(line.tick_sounds, false) ? 0 : line.quiet_ticks + 1;
  for (int i = 0; i < kTick; ++i) line.recent[i] = std::exchange(line.recent[kTick + i], 0);
  std::size_t count = 0;
  for (int age = 0, block = line.newest; age < partitions_; ++age) {
    if (line.sounding[block] != 0) terms_[count++] = {&line.blocks[block], &line.partitions[age]};
    block = block + 1 < partitions_ ? block + 1 : 0;
  }
  if (count == 0) return;
  if (!std::exchange(has_sum_[tick], true)) sums_[tick] = {};
  kernels_->add_products({terms_.data(), count}, sums_[tick]);
}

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
