#pragma once

#include <functional>
#include <memory>
#include <mutex>
#include <span>
#include <string>
#include <vector>

#include "mixer/bus.h"
#include "mixer/head_filter.h"
#include "mixer/panner.h"
#include "mixer/worker_pool.h"

namespace earshot::mixer {

/// Ways of doing the work that never change a bit of the result.
struct Execution {
  int threads = 1;
  std::string simd = "auto";  ///< or one of dsp::simd_targets()
};

/// Sums groups of voices into frames. Each group has its own bus, and the buses are added in the
/// order of their numbers, so the sum is the same whichever thread takes which group.
class Mixer {
 public:
  static constexpr int kGroups = 32;

  /// Throws std::invalid_argument if this CPU lacks the instruction set.
  Mixer(const OutputFormat& format, const Execution& execution);

  [[nodiscard]] const Panner& panner() const { return panner_; }

  /// Starts `count` silent frames, at most Bus::kCapacity.
  void begin(int count);

  /// Adds what `fill` plays for each of `groups`, which ascend and hold `voices` voices in all.
  /// `first` is the number of the first frame on those voices' clock.
  void add(Frame first, std::span<const int> groups, std::size_t voices,
           const std::function<void(int group, Bus& bus)>& fill);

  /// Writes the frames, interleaved and all finite.
  void finish(float* out);

 private:
  std::unique_ptr<Bus> take_bus();

  dsp::Kernels kernels_;
  dsp::SincBank filters_;
  Allowance allowance_;
  Panner panner_;
  std::optional<EarStage> ears_;
  Bus sum_;
  std::vector<std::unique_ptr<Bus>> idle_buses_;
  std::mutex summing_;  ///< for those two
  WorkerPool workers_;
  bool threaded_;
  int count_ = 0;
};

}  // namespace earshot::mixer
