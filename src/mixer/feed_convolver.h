#pragma once

#include <memory_resource>

#include "containers/pooled.h"
#include "dsp/tick_transform.h"
#include "mixer/feed_bus.h"
#include "spatial/hrtf/hrtf.h"

namespace earshot::mixer {

/// Convolves the feeds of a FeedBus with their ear impulse responses, and sums the results for each
/// ear, with no latency. A feed is the sum of all the signals that go through one pair of
/// responses.
///
/// The first tick (64 taps) of a response, its head, is summed directly. The rest is cut into
/// partitions of one tick, which are applied by multiplying spectra on a fixed grid from frame 0.
/// All feeds share one inverse transform. A silent feed costs nothing once it has rung out.
class FeedConvolver {
 public:
  /// For the feeds of `hrtf`. All arguments must outlive the convolver. A feed takes `memory`
  /// when it first sounds, and the convolver keeps that for reuse.
  FeedConvolver(const spatial::Hrtf& hrtf, const dsp::TickTransform& transform,
                const dsp::Kernels& kernels, std::pmr::memory_resource* memory);

  /// Queues a feed for the next call of `process`.
  void take(const FeedBus::Feed& feed) { taken_.push_back(&feed); }

  /// Renders the frames [first, first + count) into `ears()`, from its frame 0.
  void process(Frame first, int count);

  Bus& ears() { return ears_; }

 private:
  /// The most ticks that one call of `process` can overlap.
  static constexpr int kTicks = Bus::kCapacity / dsp::kMaxRun + 1;

  /// The state of a feed that has input or is still ringing out.
  struct ActiveFeed {
    ActiveFeed(int partition_count, std::pmr::memory_resource* memory)
        : partitions(partition_count, memory),
          blocks(partition_count, memory),
          sounding(partition_count, memory) {}

    /// The previous tick's input, the current tick's, and room for the kernel to read ahead.
    alignas(64) std::array<float, std::size_t{3} * dsp::kMaxRun> recent;
    std::array<std::array<float, dsp::kMaxRun>, 2> heads;  ///< one for each ear
    const spatial::EarResponses* responses;
    const FeedBus::Feed* feed;  ///< the input of this call of `process`, or null
    std::pmr::vector<dsp::SpectrumPair> partitions;
    std::pmr::vector<dsp::TickSpectrum> blocks;  ///< a ring buffer of the input's spectra
    std::pmr::vector<char> sounding;             ///< for each block, whether it is not silent
    int newest;                                  ///< the index of the newest block
    int quiet_ticks;                             ///< whole ticks since the last with input
    bool tick_sounds;                            ///< whether the current tick has had input
  };

  Pooled<ActiveFeed> activate(const spatial::EarResponses& responses);
  void match_active_feeds();
  void play(ActiveFeed& active, Frame first, int count);
  void finish_tick(ActiveFeed& active, int tick);
  void add_partitions(Frame first, int count);

  const spatial::Hrtf* hrtf_;
  const dsp::TickTransform* transform_;
  const dsp::Kernels* kernels_;
  int partitions_;  ///< how many each response has
  std::pmr::vector<const FeedBus::Feed*> taken_;
  /// Sorted by EarResponses::rank, a number that is the same in every run and so fixes the order of
  /// the sums.
  std::pmr::vector<Pooled<ActiveFeed>> active_;
  std::pmr::vector<Pooled<ActiveFeed>> idle_;  ///< kept for reuse
  std::vector<dsp::SpectralTerm> terms_;       ///< scratch for `finish_tick`
  spatial::EarSamples samples_;                ///< scratch for `activate`
  /// For each tick that a call of `process` completes, the spectra that start to play in the next
  /// tick.
  std::vector<dsp::SpectrumPair> sums_;
  std::array<bool, kTicks> has_sum_{};
  /// For each ear, the partitions' output for the current tick and the next.
  std::array<std::array<float, std::size_t{2} * dsp::kMaxRun>, 2> pending_{};
  Bus ears_{2};
};

}  // namespace earshot::mixer
