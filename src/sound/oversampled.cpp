#include "sound/oversampled.h"

#include <algorithm>

#include "platform/pages.h"

namespace earshot::sound {
namespace {

std::int64_t bytes_for(Frame samples) {
  return samples * dsp::SincBank::kOversampling * std::int64_t{sizeof(float)};
}

}  // namespace

Oversampled::~Oversampled() {
  if (budget_) budget_->bytes += bytes_;
}

void Oversampled::reserve(Frame samples) {
  if (!frames_ && bytes_for(samples) <= CacheBudget::kFullBytes)
    frames_ = std::make_unique_for_overwrite<float[]>(samples * dsp::SincBank::kOversampling);
}

void Oversampled::note_miss(std::span<const float> sound, Frame count, const dsp::Kernels& kernels,
                            const dsp::SincBank& filters,
                            const std::shared_ptr<CacheBudget>& budget) {
  constexpr Frame kReach = dsp::SincBank::kBaseTaps / 2;
  constexpr Frame kFactor = dsp::SincBank::kOversampling;
  const Frame size = std::ssize(sound);
  // The page faults of a new cache cost as much as oversampling the sound several times. So a
  // sound that is played only a few times is better off without one.
  constexpr Frame kPlaysBeforeCaching = 4;
  if (missed_.fetch_add(count, std::memory_order_relaxed) < size * kPlaysBeforeCaching) return;
  const std::unique_lock lock(growing_, std::try_to_lock);
  // Give up if another thread is extending the cache, or if it has no memory and may not allocate
  // any.
  if (!lock || !(frames_ || budget->may_allocate)) return;
  if (!budget_) {
    const std::int64_t bytes = bytes_for(size);
    // If the budget has no room, start counting misses again, and so retry later.
    if (budget->bytes.fetch_sub(bytes) < bytes) {
      budget->bytes += bytes;
      missed_ = 0;
      return;
    }
    budget_ = budget;
    bytes_ = bytes;
    reserve(size);
    if (budget->may_allocate) platform::populate_pages(frames_.get(), bytes);
  }
  // Extend the cache by whole runs of frames. It leaves out both ends of the sound, where the sinc
  // filter would read outside it.
  const Frame first = std::max(kReach, ready_.load());
  const Frame runs = std::min(count / dsp::kMaxRun + 1, (size - kReach - first) / dsp::kMaxRun);
  if (runs <= 0) return;
  kernels.oversample(&sound[first], filters.midpoints(), static_cast<int>(runs * dsp::kMaxRun),
                     &frames_[first * kFactor]);
  ready_.store(first + runs * dsp::kMaxRun, std::memory_order_release);
}

}  // namespace earshot::sound
