#pragma once

#include <span>
#include <vector>

#include "containers/aligned.h"
#include "dsp/float_transform.h"

namespace earshot::dsp {

/// Convolves one signal with several impulse responses, a whole block at a time, by uniformly
/// partitioned overlap-add. It needs a block's input before any of that block's output, so it suits
/// a signal that is known in advance. In return it is several times as fast as Convolver, which has
/// no latency. Silent blocks cost nothing once the responses have rung out.
class BlockConvolver {
 public:
  /// `interleaved` holds the responses of `channels` channels, with at least one frame.
  BlockConvolver(std::span<const float> interleaved, int channels);

  /// The frames in a block, for responses with this many frames. It is a power of two.
  static std::size_t block_frames_for(std::size_t response_frames);
  [[nodiscard]] std::size_t block_frames() const { return transform_.size(); }
  /// A block's output depends on this many blocks of input before it.
  [[nodiscard]] std::size_t partitions() const { return sounding_.size(); }

  /// Takes the next block of input. An empty span stands for a silent block.
  void process(std::span<const float> block);

  /// Whether the last block's output is silence, in which case `output` must not be read.
  [[nodiscard]] bool is_silent() const { return silent_blocks_ > partitions(); }
  /// One channel of the last block's output.
  [[nodiscard]] const float* output(int channel) const {
    return &outputs_[channel * 2 * block_frames()];
  }

 private:
  std::size_t channels_;
  FloatTransform transform_;
  std::vector<bool> sounding_;  ///< for each block in `inputs_`, whether it is not silent
  AlignedFloats responses_;     ///< the spectrum of each partition of each channel
  AlignedFloats inputs_;        ///< a ring buffer of the latest blocks' spectra
  /// For each channel, the last block's output, and then what that block leaves for the next.
  AlignedFloats outputs_;
  AlignedFloats sum_;
  std::size_t newest_ = 0;     ///< the index of the last block in `inputs_`
  std::size_t silent_blocks_;  ///< how many of the latest blocks of input were silent
};

}  // namespace earshot::dsp
