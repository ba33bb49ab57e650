#include "measuring/sample_survey.h"

#include <algorithm>
#include <cmath>

namespace earshot::measuring {

void SampleSurvey::push(std::span<const float> interleaved) {
  // Peaks within this ratio count as equal, because an integer format's positive limit is one unit
  // short of its negative limit.
  constexpr float kSamePeak = 0.99F;
  constexpr int kFlatTopSamples = 3;
  constexpr int kPlateauSamples = 200;
  std::size_t channel = 0;
  for (const float sample : interleaved) {
    Run& run = runs_[channel];
    if (++channel == runs_.size()) channel = 0;
    const float size = std::abs(sample);
    if (sample != run.value) {
      run = {sample, std::abs(sample - run.value), 1};
      resolution_ = std::min(resolution_, run.entry);
      // A clearly higher peak shows that the flat tops so far were not clipping.
      if (size * kSamePeak > peak_) flat_tops_ = 0;
      peak_ = std::max(peak_, size);
    } else if (++run.length == kFlatTopSamples && size >= kSamePeak * peak_) {
      // Rounding also flattens the crest of a low or quiet tone, but that crest is entered gently.
      if (run.entry > std::max(8 * resolution_, 1e-3F * peak_)) ++flat_tops_;
    } else if (run.length == kPlateauSamples && size >= 0.1F * peak_ && size > 0) {
      has_plateau_ = true;
    }
  }
}

}  // namespace earshot::measuring
