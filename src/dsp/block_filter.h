#pragma once

#include <algorithm>
#include <cmath>

#include "dsp/kernels.h"

namespace earshot::dsp {

/// The state variables of a recursive filter, as `tabulate_filter` passes them to its `step`.
using FilterState = std::array<double, BlockFilter::kStates>;

/// A BlockFilter is a table with which a recursive filter makes a whole block of frames in one
/// step. This function builds the table of a linear filter by running the filter on a unit impulse
/// in each input frame and in each state variable. `step(input, state)` is one frame of the filter:
/// it updates the state and returns the output sample.
template <class Step>
BlockFilter tabulate_filter(const Step& step) {
  // Converts to a float. A negligible value becomes 0, which keeps slow denormals out of the table.
  const auto narrowed = [](double value) {
    return std::abs(value) > 1e-12 ? static_cast<float>(value) : 0;
  };
  const auto row_for = [&](int impulse_frame, FilterState state) {
    BlockFilter::Row row{};
    for (int frame = 0; frame < BlockFilter::kFrames; ++frame)
      row.out[frame] = narrowed(step(frame == impulse_frame ? 1.0 : 0.0, state));
    std::ranges::transform(state, row.next_state.begin(), narrowed);
    return row;
  };
  BlockFilter filter{};
  for (int frame = 0; frame < BlockFilter::kFrames; ++frame)
    filter.of_input[frame] = row_for(frame, {});
  for (int index = 0; index < BlockFilter::kStates; ++index) {
    FilterState state{};
    state[index] = 1;
    filter.of_state[index] = row_for(/*impulse_frame=*/-1, state);
  }
  return filter;
}

/// The state of one signal that runs through a BlockFilter. The blocks lie on a fixed grid from the
/// signal's first frame, so the output never depends on how the frames are split among calls.
class BlockFilterState {
 public:
  /// `in` and `out` may be the same.
  void process(const BlockFilter& filter, const float* in, int count, float* out,
               const Kernels& kernels) {
    constexpr int kFrames = BlockFilter::kFrames;
    for (int done = 0; done < count;) {
      if (const int blocks = (count - done) / kFrames; filled_ == 0 && blocks > 0) {
        kernels.filter_blocks(filter, in + done, blocks, state_.data(), out + done);
        done += blocks * kFrames;
        continue;
      }
      // An incomplete block is filtered with silence after it, and is filtered again when more of
      // its input arrives.
      const int part = std::min(count - done, kFrames - filled_);
      std::fill(std::copy_n(in + done, part, begun_.begin() + filled_), begun_.end(), 0.0F);
      auto next = state_;
      std::array<float, kFrames> block;
      kernels.filter_blocks(filter, begun_.data(), 1, next.data(), block.data());
      std::copy_n(block.begin() + filled_, part, out + done);
      done += part;
      filled_ = (filled_ + part) % kFrames;
      if (filled_ == 0) state_ = next;
    }
  }

 private:
  std::array<float, BlockFilter::kStates> state_{};
  /// The input so far of an incomplete block, which has `filled_` frames.
  std::array<float, BlockFilter::kFrames> begun_{};
  int filled_ = 0;
};

}  // namespace earshot::dsp
