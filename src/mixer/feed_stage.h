#pragma once

#include "mixer/feed_convolver.h"
#include "mixer/worker_pool.h"
#include "spatial/hrtf/hrtf.h"

namespace earshot::mixer {

/// Turns a FeedBus into the signals of the two ears. Each channel of that bus is a feed, and is
/// convolved with its own pair of ear impulse responses. The feeds are divided among several
/// convolvers, so that threads can share the work. A feed always goes to the same convolver, so the
/// sum does not depend on the threads.
class FeedStage {
 public:
  /// All three arguments must outlive this.
  FeedStage(const spatial::Hrtf& hrtf, const dsp::Kernels& kernels,
            std::pmr::memory_resource* memory)
      : kernels_(&kernels) {
    // The `exact` method has a feed for each measured direction in use, so it has more work and
    // gets more convolvers.
    for (int i = 0; i < (hrtf.method() == spatial::Binaural::exact ? 8 : 2); ++i)
      convolvers_.emplace_back(hrtf, transform_, kernels, memory);
  }
  FeedStage(const FeedStage&) = delete;
  FeedStage& operator=(const FeedStage&) = delete;

  /// Adds the frames [first, first + count) to the first two channels of `out`. If `workers` is
  /// null, the calling thread does all the work.
  void apply(const FeedBus& bus, Frame first, int count, WorkerPool* workers, dsp::Planes out) {
    for (const FeedBus::Feed& feed : bus.feeds())
      convolvers_[feed.responses->rank % convolvers_.size()].take(feed);
    const auto process = [&](int i) { convolvers_[i].process(first, count); };
    const auto size = static_cast<int>(convolvers_.size());
    if (workers != nullptr) workers->run(size, std::cref(process));
    for (int i = 0; i < size; ++i) {
      if (workers == nullptr) process(i);
      for (int ear = 0; ear < 2; ++ear)
        kernels_->add(convolvers_[i].ears().at(0)[ear], count, out[ear]);
    }
  }

 private:
  const dsp::Kernels* kernels_;
  dsp::TickTransform transform_;
  std::vector<FeedConvolver> convolvers_;
};

}  // namespace earshot::mixer
