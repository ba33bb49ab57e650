#pragma once

#include <atomic>
#include <memory>
#include <mutex>
#include <span>

#include "dsp/kernels.h"
#include "math/frame.h"

namespace earshot::sound {

/// The memory that remains for the Oversampled caches of one mixer's sounds.
struct CacheBudget {
  /// Enough for 95 s of mono sound at 44.1 kHz.
  static constexpr std::int64_t kFullBytes = std::int64_t{48} << 20;

  std::atomic<std::int64_t> bytes = kFullBytes;
  bool may_allocate = true;  ///< if false, only sounds that called Oversampled::reserve are cached
};

/// A cache of one sound, oversampled. Oversampling is the sinc resampler's first stage and much of
/// its cost, so the result is kept for a sound that plays repeatedly. The cache holds exactly the
/// values that the resampler would compute, so it affects only speed. Thread-safe.
class Oversampled {
 public:
  Oversampled() = default;
  /// A copy starts empty, since its sound may yet be changed.
  Oversampled(const Oversampled& /*other*/) noexcept {}
  Oversampled& operator=(const Oversampled&) = delete;
  ~Oversampled();

  /// Allocates the cache for a sound of `samples` samples. Call it before any thread plays the
  /// sound. The pages stay untouched, and so use no physical memory, until the sound repeats.
  void reserve(Frame samples);

  /// The oversampled form of `count` frames from the sound's frame `first`, or null if it is not
  /// cached yet. `first` must be at least half the sinc filter's length into the sound.
  [[nodiscard]] const float* find(Frame first, Frame count) const {
    if (first + count > ready_.load(std::memory_order_acquire)) return nullptr;
    return &frames_[first * dsp::SincBank::kOversampling];
  }

  /// Records that `find` missed `count` frames. Once the misses add up to a few times the sound's
  /// length, the sound is taken to repeat. Each call then caches about `count` more frames, so that
  /// no single block of live output has to oversample the whole sound.
  void note_miss(std::span<const float> sound, Frame count, const dsp::Kernels& kernels,
                 const dsp::SincBank& filters, const std::shared_ptr<CacheBudget>& budget);

 private:
  std::atomic<Frame> missed_ = 0;  ///< frames that were not found, in total
  std::atomic<Frame> ready_ = 0;   ///< the sound is cached up to this frame
  std::mutex growing_;             ///< held by the one thread that extends the cache
  std::unique_ptr<float[]> frames_;
  std::shared_ptr<CacheBudget> budget_;  ///< set once `bytes_` have been taken from it
  std::int64_t bytes_ = 0;
};

}  // namespace earshot::sound
