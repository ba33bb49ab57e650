#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "containers/aligned.h"
#include "dsp/block_transform.h"
#include "dsp/kernels.h"
#include "dsp/planes.h"

namespace earshot::dsp {

/// Convolves one signal with several long impulse responses, with no latency, by non-uniformly
/// partitioned convolution (Gardner, 1995).
///
/// The first 64 taps, the head, are summed directly. Later taps are cut into partitions that grow
/// in size, and are applied to blocks of the input by multiplying spectra. The work for a large
/// partition is spread over the time that its block takes to play. Blocks lie on a fixed grid from
/// frame 0, so the output never depends on how the frames are split among calls.
class Convolver {
 public:
  /// `responses` holds an impulse response for each of `channels`, of equal length, one after the
  /// other.
  Convolver(std::span<const float> responses, int channels, const Kernels& kernels);

  /// Takes `count` frames of input, and writes `count` finite frames of each channel. It does not
  /// allocate.
  void process(const float* in, int count, Planes out);

  /// Advances over `frames` frames of silence without work. All the input so far must have been
  /// silent.
  void skip_silence(std::size_t frames) { frame_ = (frame_ + frames) % pending_.front().size(); }

 private:
  /// A tick is the 64 frames from one round of work on the partitions to the next. The head is one
  /// tick long.
  static constexpr std::size_t kTick = kMaxRun;

  /// The partitions of one size. The first of them begins `2 * size - kTick` taps into the
  /// response.
  struct Stage {
    std::size_t size;
    std::size_t partitions;
    AlignedFloats responses;     ///< the spectrum of each partition of each channel
    AlignedDoubles inputs;       ///< a ring buffer of the latest input blocks' spectra
    std::vector<bool> sounding;  ///< for each of those blocks, whether it is not silent
    AlignedDoubles sum;          ///< the spectral products so far of the current channel
    std::size_t newest = 0;      ///< the index of the newest block in `inputs`
    bool has_sum = false;        ///< whether any product has been added to `sum`
  };

  static std::vector<Stage> plan_stages(std::size_t taps);
  [[nodiscard]] std::size_t largest_size() const;
  /// Allocates a stage's buffers, and computes the spectra of its partitions.
  void design(Stage& stage, std::span<const float> responses) const;

  void process_within_tick(const float* in, std::size_t count, Planes out);
  void advance(Stage& stage);
  /// Transforms the input block that has just been completed, and stores it as the newest.
  void take_block(Stage& stage);
  /// Adds to the stage's `sum` the product of one partition and the input block that is due for it.
  static void add_partition(Stage& stage, std::size_t channel, std::size_t partition);
  /// Turns the stage's `sum` back into frames, and adds those to the channel's `pending_`.
  void deliver(Stage& stage, std::size_t channel);

  Kernels kernels_;
  std::size_t channels_;
  std::vector<Stage> stages_;
  BlockTransform transform_;
  std::vector<float> heads_;  ///< kTick taps for each channel
  /// The previous tick's input, the current tick's, and room for the kernel to read ahead.
  std::array<float, 3 * kTick> recent_{};
  /// A ring buffer of the input.
  std::vector<float> history_;
  /// For each channel, a ring buffer of the stages' output that has yet to play.
  std::vector<AlignedDoubles> pending_;
  std::size_t frame_ = 0;  ///< the current position in `history_` and `pending_`
};

}  // namespace earshot::dsp
