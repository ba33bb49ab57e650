#include "mixer/air_filter.h"

#include "dsp/crossfade.h"

namespace earshot::mixer {

/// Over each segment, the signal crossfades from the filter for the old distance to the filter for
/// the new distance.
void AirFilter::process(const float* signal, const Spatialiser::Stretch& stretch,
                        Workspace& workspace, float* out) {
  float* const in = past_.append(stretch.count);
  std::copy_n(signal, stretch.count, in);
  std::fill_n(out, stretch.count, 0.0F);
  std::vector<float>& tap_storage = workspace.air_taps;
  tap_storage.resize(std::size_t{2} * air_->most_taps());
  float* old_taps = tap_storage.data();
  float* taps = old_taps + air_->most_taps();
  // A stretch with a plan begins new segments, one for each run of 64 frames, and the first starts
  // where the current segment ends. A stretch without a plan lies within the current segment.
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
    // The crossfade's weights for a whole run are in a table. Any others are worked out here.
    const bool is_full_run = stretch.index == 0 && segment_frames_ == dsp::kMaxRun;
    workspace.kernels.convolve(
        {&moving, 1},
        (is_full_run ? dsp::kWholeRun : dsp::shares_from(stretch.index, segment_frames_)).data(),
        frames);
    std::swap(old_taps, taps);
    old_count = count;
  }
}

void AirFilter::hold(int index, bool at_end) {
  meters_.fill(at_end ? meters_[1]
                      : meters_[0] + (meters_[1] - meters_[0]) * index / segment_frames_);
}

}  // namespace earshot::mixer
