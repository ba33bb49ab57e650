#pragma once

#include <memory>

#include "dsp/tick_transform.h"
#include "mixer/feed_bus.h"

namespace earshot::mixer {

/// Convolves feeds with their responses, and sums them for each ear, with no latency.
///
/// The first tick of a response is summed directly. The rest lies in partitions of a tick, on a
/// grid from frame 0, and all feeds share one inverse transform. A feed that has rung out costs
/// nothing.
class FeedConvolver {
 public:
  /// For responses of `frames` frames. The other two must outlive this.
  FeedConvolver(int frames, const dsp::TickTransform& transform, const dsp::Kernels& kernels);

  /// Gives a feed to the next `process`.
  void take(const FeedBus::Feed& feed) { taken_.push_back(&feed); }

  /// Makes `ears()` the frames [first, first + count).
  void process(Frame first, int count);

  Bus& ears() { return ears_; }

 private:
  static constexpr int kTicks = Bus::kCapacity / dsp::kMaxRun + 1;

  /// A feed that is sounding.
  struct Line {
    /// The last tick's input, this one's, and room for the kernel to read ahead.
    alignas(64) std::array<float, std::size_t{3} * dsp::kMaxRun> recent;
    std::array<std::array<float, dsp::kMaxRun>, 2> heads;
    const spatial::EarResponses* responses;
    const FeedBus::Feed* feed;
    std::vector<dsp::SpectrumPair> partitions;
    std::vector<dsp::TickSpectrum> blocks;  ///< a ring of the input
    std::vector<char> sounding;             ///< which of those are not silent
    int newest;                             ///< in the ring
    int quiet_ticks;                        ///< whole ones since the last that sounded
    bool tick_sounds;                       ///< whether this one has so far
  };

  std::unique_ptr<Line> start_line(const spatial::EarResponses& responses);
  void match_lines();
  void play(Line& line, Frame first, int count);
  void finish_tick(Line& line, int tick);
  void add_partitions(Frame first, int count);

  const dsp::TickTransform* transform_;
  const dsp::Kernels* kernels_;
  int partitions_;
  std::vector<const FeedBus::Feed*> taken_;
  std::vector<std::unique_ptr<Line>> lines_;  ///< by rank
  std::vector<std::unique_ptr<Line>> idle_;
  std::vector<dsp::SpectralTerm> terms_;
  std::vector<dsp::SpectrumPair> sums_;  ///< for the tick after each of a `process`
  std::array<bool, kTicks> has_sum_{};
  std::array<std::array<float, std::size_t{2} * dsp::kMaxRun>, 2>
      pending_{};  ///< this tick and the next
  Bus ears_{2};
};

}  // namespace earshot::mixer
