#include "mixer/path_filters.h"

#include "dsp/crossfade.h"
#include "dsp/octave_filter.h"

namespace earshot::mixer {

PathFilters::PathFilters(const Transmission& transmission, const Aims& aims, int rate,
                         std::pmr::memory_resource* memory)
    : walls_(transmission.walls), air_(transmission.air), tail_(aims.tail) {
  if (tail_ != kNoTail) tail_gain_ = LinearGain(narrowed_gain(aims.tail_gain[0]));
  if (walls_ != nullptr) ring_frames_ = static_cast<int>(dsp::kOctaveFilterSeconds * rate);
  if (air_ == nullptr) return;
  past_.emplace(air_->most_taps(), memory);
  meters_.fill(aims.meters[0]);
  ring_frames_ += air_->most_taps();
}

const float* PathFilters::process(const float* signal, const Placement::Stretch& stretch,
                                  Output& output, float* scratch) {
  if (air_ != nullptr) pass_air(std::exchange(signal, scratch), stretch, output.workspace, scratch);
  if (tail_ != kNoTail) send(signal, stretch, output);
  if (walls_ == nullptr) return signal;
  wall_state_.process(*walls_, signal, stretch.count, scratch, output.workspace.kernels);
  return scratch;
}

/// Over each segment, the sound crosses from the filter for the old distance to that for the new.
void PathFilters::pass_air(const float* signal, const Placement::Stretch& stretch,
                           Workspace& workspace, float* out) {
  float* const in = past_->append(stretch.count);
  std::copy_n(signal, stretch.count, in);
  std::fill_n(out, stretch.count, 0.0F);
  std::vector<float>& both = workspace.air_taps;
  both.resize(std::size_t{2} * air_->most_taps());
  float* old_taps = both.data();
  float* taps = old_taps + air_->most_taps();
  int old_count = air_->make(meters_[stretch.plan != nullptr ? 1 : 0], old_taps);
  for (int run = 0, done = 0; done < stretch.count; ++run, done += dsp::kMaxRun) {
    if (stretch.plan != nullptr) {
      meters_ = {meters_[1], stretch.plan->segments->aims.meters[stretch.first + run]};
      segment_frames_ = stretch.plan->segments->frames;
    }
    const int frames = std::min(dsp::kMaxRun, stretch.count - done);
    if (meters_[0] == meters_[1]) {
      const dsp::Convolution still{in + done, out + done, old_taps, old_taps, old_count, 1};
      workspace.kernels.convolve({&still, 1}, nullptr, frames);
      continue;
    }
    const int count = air_->make(meters_[1], taps);
    const int most = std::max(count, old_count);
    std::fill(taps + count, taps + most, 0.0F);
    std::fill(old_taps + old_count, old_taps + most, 0.0F);
    const dsp::Convolution moving{in + done, out + done, old_taps, taps, most, 1};
    const bool is_whole = stretch.index == 0 && segment_frames_ == dsp::kMaxRun;
    workspace.kernels.convolve(
        {&moving, 1},
        (is_whole ? dsp::kWholeRun : dsp::shares_from(stretch.index, segment_frames_)).data(),
        frames);
    std::swap(old_taps, taps);
    old_count = count;
  }
}

void PathFilters::send(const float* signal, const Placement::Stretch& stretch, Output& output) {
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
  meters_.fill(at_end ? meters_[1]
                      : meters_[0] + (meters_[1] - meters_[0]) * index / segment_frames_);
}

}  // namespace earshot::mixer
