#include "dsp/convolver.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "math/min_max.h"
#include "simd/vectorized.h"

namespace earshot::dsp {
namespace {

/// Each stage's partitions are this many times as long as those of the stage before.
constexpr std::size_t kPartitionGrowth = 8;
/// In frames. A single transform is never spread over several ticks, so this bounds a tick's work.
constexpr std::size_t kLargestPartition = 32768;
/// Another stage costs about as much as this many more partitions in the last stage.
constexpr std::size_t kPartitionsWorthAStage = 10;

EARSHOT_VECTOR_INLINE void add_spectral_product(std::size_t size, const double* __restrict input,
                                                const float* __restrict response,
                                                double* __restrict sum_real,
                                                double* __restrict sum_imaginary) {
  for (std::size_t i = 0; i < size; ++i) {
    sum_real[i] += input[i] * response[i] - input[size + i] * response[size + i];
    sum_imaginary[i] += input[i] * response[size + i] + input[size + i] * response[i];
  }
}

}  // namespace

Convolver::Convolver(std::span<const float> responses, int channels, const Kernels& kernels)
    : kernels_(kernels),
      channels_(channels),
      stages_(plan_stages(responses.size() / channels_)),
      transform_(largest_size()),
      heads_(channels_ * kTick),
      history_(largest_size()),
      pending_(channels_, AlignedDoubles(4 * largest_size())) {
  const std::size_t taps = responses.size() / channels_;
  for (std::size_t channel = 0; channel < channels_; ++channel)
    std::ranges::copy(responses.subspan(channel * taps, std::min(taps, kTick)),
                      &heads_[channel * kTick]);
  for (Stage& stage : stages_) design(stage, responses);
}

std::vector<Convolver::Stage> Convolver::plan_stages(std::size_t taps) {
  std::vector<Stage> stages;
  for (std::size_t size = kTick, covered = kTick; covered < taps; size *= kPartitionGrowth) {
    // This many partitions reach the tap at which the next stage can begin.
    constexpr std::size_t kUntilNextStage = 2 * (kPartitionGrowth - 1);
    const std::size_t needed = (taps - covered + size - 1) / size;
    const bool is_last =
        size == kLargestPartition || needed <= kUntilNextStage + kPartitionsWorthAStage;
    stages.push_back({.size = size, .partitions = is_last ? needed : kUntilNextStage});
    covered += size * stages.back().partitions;
  }
  return stages;
}

std::size_t Convolver::largest_size() const {
  return stages_.empty() ? kTick : stages_.back().size;
}

void Convolver::design(Stage& stage, std::span<const float> responses) const {
  const std::size_t taps = responses.size() / channels_;
  // The responses carry the scaling that the transforms leave out.
  const double scale = 1 / static_cast<double>(stage.size);
  stage.sum.resize(2 * stage.size);
  stage.inputs.resize(stage.partitions * stage.sum.size());
  stage.sounding.resize(stage.partitions);
  stage.responses.reserve(channels_ * stage.inputs.size());
  for (std::size_t channel = 0; channel < channels_; ++channel) {
    for (std::size_t partition = 0; partition < stage.partitions; ++partition) {
      const std::size_t first = (2 + partition) * stage.size - kTick;
      std::ranges::fill(stage.sum, 0);
      std::copy_n(&responses[channel * taps + first], std::min(stage.size, taps - first),
                  stage.sum.begin());
      transform_.forward(stage.sum);
      for (const double value : stage.sum)
        stage.responses.push_back(static_cast<float>(value * scale));
    }
  }
}

void Convolver::process(const float* in, int count, Planes out) {
  for (int done = 0; done < count;) {
    const int part = std::min(count - done, static_cast<int>(kTick - frame_ % kTick));
    process_within_tick(in + done, part, out.after(done));
    done += part;
    frame_ = (frame_ + part) % pending_.front().size();
    if (frame_ % kTick != 0) continue;
    std::copy_n(&recent_[kTick], kTick, recent_.begin());
    for (Stage& stage : stages_) advance(stage);
  }
}

void Convolver::process_within_tick(const float* in, std::size_t count, Planes out) {
  constexpr float kLargest = std::numeric_limits<float>::max();
  float* const fresh = &recent_[kTick + frame_ % kTick];
  std::copy_n(in, count, fresh);
  std::copy_n(in, count, &history_[frame_ % history_.size()]);
  for (std::size_t channel = 0; channel < channels_; ++channel) {
    float* const samples = out[static_cast<int>(channel)];
    std::fill_n(samples, count, 0.0F);
    const float* const taps = &heads_[channel * kTick];
    const Convolution head{fresh, samples, taps, taps, kTick, 1};
    kernels_.convolve({&head, 1}, /*shares=*/nullptr, static_cast<int>(count));
    double* const pending = &pending_[channel][frame_];
    for (std::size_t i = 0; i < count; ++i) {
      const auto sample = static_cast<float>(samples[i] + pending[i]);
      samples[i] = std::isnan(sample) ? 0 : bounded(sample, -kLargest, kLargest);
      pending[i] = 0;
    }
  }
}

// Does one tick's share of a stage's work. When an input block is complete it is transformed. The
// remaining steps are, for each channel, a spectral product for each partition and then the inverse
// transform. They are shared evenly among the ticks until the next block is complete.
void Convolver::advance(Stage& stage) {
  const std::size_t ticks = stage.size / kTick;
  const std::size_t tick = frame_ % stage.size / kTick;
  const std::size_t steps_a_channel = stage.partitions + 1;
  const std::size_t steps = channels_ * steps_a_channel;
  if (tick == 0) take_block(stage);
  for (std::size_t step = steps * tick / ticks; step < steps * (tick + 1) / ticks; ++step) {
    const std::size_t channel = step / steps_a_channel;
    const std::size_t partition = step % steps_a_channel;
    if (partition < stage.partitions) {
      add_partition(stage, channel, partition);
    } else {
      deliver(stage, channel);
    }
  }
}

void Convolver::take_block(Stage& stage) {
  const std::span block(&history_[(frame_ + history_.size() - stage.size) % history_.size()],
                        stage.size);
  // The ring buffer is filled backwards, so the block that is n blocks old lies at `newest + n`.
  stage.newest = (stage.newest + stage.partitions - 1) % stage.partitions;
  stage.sounding[stage.newest] =
      std::ranges::any_of(block, [](float sample) { return sample != 0; });
  if (!stage.sounding[stage.newest]) return;
  const std::span spectrum(&stage.inputs[stage.newest * 2 * stage.size], 2 * stage.size);
  std::fill(std::ranges::copy(block, spectrum.begin()).out, spectrum.end(), 0);
  transform_.forward(spectrum);
}

void Convolver::add_partition(Stage& stage, std::size_t channel, std::size_t partition) {
  const std::size_t block = (stage.newest + partition) % stage.partitions;
  if (!stage.sounding[block]) return;
  if (!stage.has_sum) std::ranges::fill(stage.sum, 0);
  stage.has_sum = true;
  simd::vectorized([&] {
    add_spectral_product(
        stage.size, &stage.inputs[block * 2 * stage.size],
        &stage.responses[(channel * stage.partitions + partition) * 2 * stage.size],
        stage.sum.data(), &stage.sum[stage.size]);
  });
}

void Convolver::deliver(Stage& stage, std::size_t channel) {
  if (!stage.has_sum) return;
  stage.has_sum = false;
  transform_.inverse(stage.sum);
  AlignedDoubles& ring = pending_[channel];
  // The result starts to play at the last tick of the work on it.
  const std::size_t due = frame_ - frame_ % stage.size + stage.size - kTick;
  for (std::size_t first = 0; first < stage.sum.size(); first += kTick) {
    double* const pending = &ring[(due + first) % ring.size()];
    for (std::size_t i = 0; i < kTick; ++i) pending[i] += stage.sum[first + i];
  }
}

}  // namespace earshot::dsp
