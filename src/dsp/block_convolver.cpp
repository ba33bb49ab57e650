#include "dsp/block_convolver.h"

#include <algorithm>
#include <bit>

#include "simd/vectorized.h"

namespace earshot::dsp {
namespace {

/// Adds the first half of `sum` to the second half of `output`, which the previous block left, and
/// keeps the second half of `sum` for the next block.
EARSHOT_VECTOR_INLINE void add_overlap(std::size_t frames, const float* __restrict sum,
                                       float* __restrict output) {
  for (std::size_t i = 0; i < frames; ++i) output[i] = sum[i] + output[frames + i];
  std::copy_n(sum + frames, frames, output + frames);
}

}  // namespace

// A transform costs about as much as several partitions, and one that is larger than this leaves
// the cache.
std::size_t BlockConvolver::block_frames_for(std::size_t response_frames) {
  return std::clamp<std::size_t>(std::bit_ceil(response_frames) / 4, 1024, 8192);
}

BlockConvolver::BlockConvolver(std::span<const float> interleaved, int channels)
    : channels_(channels),
      transform_(block_frames_for(interleaved.size() / channels_)),
      sounding_((interleaved.size() / channels_ + block_frames() - 1) / block_frames()),
      responses_(channels_ * partitions() * 2 * block_frames()),
      inputs_(partitions() * 2 * block_frames()),
      outputs_(channels_ * 2 * block_frames()),
      sum_(2 * block_frames()),
      silent_blocks_(partitions() + 1) {
  const std::size_t frames = interleaved.size() / channels_;
  // The responses carry the scaling that the transforms leave out.
  const float scale = 1 / static_cast<float>(block_frames());
  float* spectrum = responses_.data();
  for (std::size_t channel = 0; channel < channels_; ++channel) {
    for (std::size_t first = 0; first < frames; first += block_frames()) {
      for (std::size_t i = 0; i < std::min(block_frames(), frames - first); ++i)
        spectrum[i] = interleaved[(first + i) * channels_ + channel] * scale;
      transform_.forward(spectrum);
      spectrum += sum_.size();
    }
  }
}

void BlockConvolver::process(std::span<const float> block) {
  // The ring buffer is filled backwards, so the block that is n blocks old lies at `newest_ + n`.
  newest_ = (newest_ + partitions() - 1) % partitions();
  sounding_[newest_] = std::ranges::any_of(block, [](float sample) { return sample != 0; });
  silent_blocks_ = sounding_[newest_] ? 0 : silent_blocks_ + 1;
  if (is_silent()) return;
  if (sounding_[newest_]) {
    float* const spectrum = &inputs_[newest_ * sum_.size()];
    std::fill_n(std::ranges::copy(block, spectrum).out, block_frames(), 0.0F);
    transform_.forward(spectrum);
  }
  for (std::size_t channel = 0; channel < channels_; ++channel) {
    std::ranges::fill(sum_, 0.0F);
    for (std::size_t partition = 0; partition < partitions(); ++partition) {
      const std::size_t input = (newest_ + partition) % partitions();
      if (!sounding_[input]) continue;
      transform_.add_product(&inputs_[input * sum_.size()],
                             &responses_[(channel * partitions() + partition) * sum_.size()],
                             sum_.data());
    }
    if (silent_blocks_ < partitions()) transform_.inverse(sum_.data());
    simd::vectorized(
        [&] { add_overlap(block_frames(), sum_.data(), &outputs_[channel * sum_.size()]); });
  }
}

}  // namespace earshot::dsp
