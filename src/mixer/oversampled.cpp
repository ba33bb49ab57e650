#include "mixer/oversampled.h"

#include <algorithm>

namespace earshot::mixer {

Oversampled::~Oversampled() {
  if (allowance_) *allowance_ += bytes_;
}

void Oversampled::note_miss(std::span<const float> sound, Frame count, const dsp::Kernels& kernels,
                            const dsp::SincBank& filters, const Allowance& allowance) {
  constexpr Frame kReach = dsp::SincBank::kBaseTaps / 2;
  constexpr Frame kFactor = dsp::SincBank::kOversampling;
  const Frame size = std::ssize(sound);
  // Reads overlap, so one pass counts for a little more than the sound.
  if (missed_.fetch_add(count, std::memory_order_relaxed) < size * 5 / 4) return;
  const std::unique_lock lock(growing_, std::try_to_lock);
  if (!lock) return;
  if (!frames_) {
    const std::int64_t bytes = size * kFactor * std::int64_t{sizeof(float)};
    if (allowance->fetch_sub(bytes) < bytes) {
      *allowance += bytes;
      missed_ = 0;
      return;
    }
    allowance_ = allowance;
    bytes_ = bytes;
    frames_ = std::make_unique_for_overwrite<float[]>(size * kFactor);
  }
  const Frame first = std::max(kReach, ready_.load());
  const Frame runs = std::min(count / dsp::kMaxRun + 1, (size - kReach - first) / dsp::kMaxRun);
  if (runs <= 0) return;
  kernels.oversample(&sound[first], filters.midpoints(), static_cast<int>(runs * dsp::kMaxRun),
                     &frames_[first * kFactor]);
  ready_.store(first + runs * dsp::kMaxRun, std::memory_order_release);
}

}  // namespace earshot::mixer
