#pragma once

#include <functional>
#include <memory>
#include <mutex>
#include <span>
#include <vector>

#include "dsp/limiter.h"
#include "mixer/execution.h"
#include "mixer/feed_stage.h"
#include "mixer/spare_threads.h"
#include "mixer/worker_pool.h"
#include "mixer/workspace.h"
#include "spatial/sound_field.h"

namespace earshot::mixer {

/// Mixes voices and effects into blocks of output. For each block, call `begin`, then `add` and
/// `add_returns` as often as needed, and then `finish`.
///
/// Voices are divided into numbered groups, which threads can play at the same time. Each group has
/// its own bus, and the buses are added in the order of their numbers, so the sum is the same
/// whichever thread takes which group.
class Mixer {
 public:
  static constexpr int kGroups = 32;

  /// `memory` is for what is allocated during mixing. The constructor takes nothing from it.
  Mixer(const spatial::OutputFormat& format, const Execution& execution,
        std::pmr::memory_resource* memory);

  [[nodiscard]] const spatial::Panner& panner() const { return panner_; }

  [[nodiscard]] const dsp::Kernels& kernels() const { return kernels_; }
  /// The decoder from ambisonic sound fields to the output. It is built at the first call.
  const spatial::FieldDecoder& field_decoder();

  /// Starts a block of `count` silent frames, at most Bus::kCapacity, at the device's frame
  /// `first`.
  void begin(Frame first, int count);

  /// Calls `fill` to play each of `groups`, and adds the results to the block. The groups are in
  /// ascending order, and hold `voices` voices in all. `first` is the block's first frame on the
  /// clock of those voices.
  void add(Frame first, std::span<const int> groups, std::size_t voices,
           const std::function<void(int group, Output& output)>& fill);

  /// Calls `fill` to process what the last `add` put on the send bus, which has the input of
  /// effects, late reverberation and sound fields. Adds the result to the block.
  void add_returns(Frame first, const std::function<void(Output& output)>& fill);

  /// Whether the last `add` sent anything on a channel of the SendBus.
  [[nodiscard]] bool has_sent(int channel) const { return sends_.has(channel); }

  /// Writes the block, interleaved and all finite. Returns how many samples had to be made finite,
  /// in the mix or in the input of effects and late reverberation.
  int finish(float* out);

 private:
  struct Buses {
    Bus direct;
    SendBus sends{};
    FeedBus feeds{};
  };

  std::unique_ptr<Buses> take_buses();
  std::unique_ptr<Workspace> take_workspace();

  dsp::Kernels kernels_;
  std::shared_ptr<dsp::SincBank> filters_;
  /// The memory that the resamplers may use to cache oversampled sounds.
  std::shared_ptr<sound::CacheBudget> budget_ = std::make_shared<sound::CacheBudget>();
  std::pmr::memory_resource* memory_;
  spatial::Panner panner_;
  std::optional<spatial::EarStage> ears_;  ///< for the `fitted` binaural method
  std::optional<FeedStage> feed_stage_;    ///< for the other binaural methods
  std::optional<spatial::FieldDecoder> field_decoder_;
  std::optional<dsp::Limiter> limiter_;
  std::mutex summing_;  ///< guards the next five members
  Bus sum_;
  SendBus sends_;
  FeedBus feeds_;
  std::vector<std::unique_ptr<Buses>> idle_buses_;
  std::vector<std::unique_ptr<Workspace>> idle_workspaces_;
  WorkerPool workers_;
  SpareThreads spare_threads_;
  bool threaded_;
  Frame first_ = 0;
  int count_ = 0;              ///< the block is the frames [first_, first_ + count_)
  int repaired_in_sends_ = 0;  ///< since the last `finish`
};

}  // namespace earshot::mixer
