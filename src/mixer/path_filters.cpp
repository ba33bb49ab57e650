#include "mixer/path_filters.h"

#include "dsp/octave_filter.h"

namespace earshot::mixer {

PathFilters::PathFilters(const Transmission& transmission, const Aims& aims, int rate,
                         std::pmr::memory_resource* memory)
    : walls_(transmission.walls), tail_(aims.tail) {
  if (tail_ != kNoTail) tail_gain_ = LinearGain(narrowed_gain(aims.tail_gain[0]));
  if (walls_ != nullptr) ring_frames_ = static_cast<int>(dsp::kOctaveFilterSeconds * rate);
  if (transmission.air == nullptr) return;
  air_.emplace(*transmission.air, aims.meters[0], memory);
  ring_frames_ += transmission.air->most_taps();
}

const float* PathFilters::process(const float* signal, float* for_tail,
                                  const Spatialiser::Stretch& stretch, Output& output,
                                  float* scratch) {
  if (air_ && for_tail != nullptr) {
    if (!tail_air_) tail_air_ = air_;  // the two signals were equal until here
    tail_air_->process(for_tail, stretch, output.workspace, for_tail);
  }
  // The air's output goes to `scratch`, which is the `signal` from here on.
  if (air_) air_->process(std::exchange(signal, scratch), stretch, output.workspace, scratch);
  if (tail_ != kNoTail) send(for_tail != nullptr ? for_tail : signal, stretch, output);
  if (walls_ == nullptr) return signal;
  wall_state_.process(*walls_, signal, stretch.count, scratch, output.workspace.kernels);
  return scratch;
}

/// Adds `signal` to the tail's input. If the stretch of frames has a plan, each run of 64 frames is
/// a new segment, and the plan gives the gain to reach by its end. Otherwise the current ramp goes
/// on.
void PathFilters::send(const float* signal, const Spatialiser::Stretch& stretch, Output& output) {
  std::array<dsp::Ramp, dsp::kMaxRuns> ramps;
  for (int run = 0; run * dsp::kMaxRun < stretch.count; ++run) {
    if (stretch.plan != nullptr) {
      const Segments& segments = *stretch.plan->segments;
      const bool is_fed = segments.aims.tail != kNoTail;
      tail_gain_.aim(is_fed ? narrowed_gain(segments.aims.tail_gain[stretch.first + run]) : 0,
                     segments.frames);
    }
    ramps[run] = tail_gain_.ramp;
  }
  output.workspace.kernels.add_scaled(
      signal, ramps.data(), stretch.index, stretch.count,
      output.sends.at(stretch.from, SendBus::kTailChannel + tail_)[0]);
}

void PathFilters::hold(int index, bool at_end, const dsp::Ramp& fade) {
  tail_gain_.hold(index, at_end, fade);
  if (air_) air_->hold(index, at_end);
  if (tail_air_) tail_air_->hold(index, at_end);
}

}  // namespace earshot::mixer
