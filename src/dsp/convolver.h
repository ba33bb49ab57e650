#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "dsp/kernels.h"
#include "dsp/planes.h"

namespace earshot::dsp {

/// Turns blocks into spectra whose product is that of the blocks' convolution, in place.
///
/// A real signal of 2n frames is held as n complex numbers, with its second half as their imaginary
/// parts. That polynomial is reduced modulo the factors of x^n - i. Unlike Fft, this needs neither
/// a reordering nor memory, but its bins are good only for multiplying.
class BlockTransform {
 public:
  /// For each n that is a power of two from 8 to `largest`.
  explicit BlockTransform(std::size_t largest);

  /// `values` has n real parts, and then n imaginary parts.
  void forward(std::span<double> values) const;
  /// Gives n times the signal.
  void inverse(std::span<double> values) const;

 private:
  /// Factor k, x^2h - r^2, splits into factors 2k and 2k + 1: x^h - r and x^h + r. These are the r.
  std::vector<double> root_real_;
  std::vector<double> root_imaginary_;
};

/// Convolves one signal with several long responses, with no latency.
///
/// The first taps are summed directly. Later ones lie in partitions that grow, on a grid from frame
/// 0, so the output never depends on how `process` is split. A large partition's work is spread
/// over the time that its block takes to play (Gardner, 1995).
class Convolver {
 public:
  /// `responses` has one for each of `channels`, of equal length, one after the other.
  Convolver(std::span<const float> responses, int channels, const Kernels& kernels);

  /// Writes the next `count` frames of each channel, which are finite. It does not allocate.
  void process(const float* in, int count, Planes out);

  /// Moves on as over silence, which all the input so far has been.
  void skip_silence(std::size_t frames) { frame_ = (frame_ + frames) % pending_.front().size(); }

 private:
  /// The frames in the head, and between the ticks at which partitions are worked on.
  static constexpr std::size_t kTick = kMaxRun;

  /// Partitions of one size. The first begins `2 * size - kTick` taps into the response.
  struct Stage {
    std::size_t size;
    std::size_t partitions;
    std::vector<float> responses;  ///< the spectrum of each partition of each channel
    std::vector<double> inputs;    ///< the spectra of the last blocks, as a ring
    std::vector<bool> sounding;    ///< which of those are not silent
    std::vector<double> sum;       ///< for the channel that is being worked on
    std::size_t newest = 0;        ///< in the ring
    bool has_sum = false;
  };

  static std::vector<Stage> plan_stages(std::size_t taps);
  [[nodiscard]] std::size_t largest_size() const;
  void design(Stage& stage, std::span<const float> responses) const;

  void process_within_tick(const float* in, std::size_t count, Planes out);
  void advance(Stage& stage);
  void take_block(Stage& stage);
  static void add_partition(Stage& stage, std::size_t channel, std::size_t partition);
  void deliver(Stage& stage, std::size_t channel);

  Kernels kernels_;
  std::size_t channels_;
  std::vector<Stage> stages_;
  BlockTransform transform_;
  std::vector<float> heads_;  ///< kTick taps for each channel
  /// The last tick's input, this one's, and room for the kernel to read ahead.
  std::array<float, 3 * kTick> recent_{};
  std::vector<float> history_;                ///< a ring of the input
  std::vector<std::vector<double>> pending_;  ///< for each channel, a ring of the stages' output
  std::size_t frame_ = 0;                     ///< in those rings
};

}  // namespace earshot::dsp
