#pragma once

#include <atomic>
#include <memory>
#include <mutex>
#include <span>

#include "dsp/kernels.h"
#include "math/frame.h"

namespace earshot::sound {

/// What one mixer's sounds may still take for Oversampled copies.
struct CacheBudget {
  /// Enough for 95 s of mono sound at 44.1 kHz.
  static constexpr std::int64_t kFullBytes = std::int64_t{48} << 20;

  std::atomic<std::int64_t> bytes = kFullBytes;
  bool may_allocate = true;  ///< otherwise only a sound that has reserved its room is kept
};

/// The first stage of the sinc resampler, kept for a sound that is played again and again. It has
/// the bits that the resampler would work out each time, so only speed depends on it. Thread-safe.
class Oversampled {
 public:
  Oversampled() = default;
  /// A copy starts empty, since its sound may yet be changed.
  Oversampled(const Oversampled& /*other*/) noexcept {}
  Oversampled& operator=(const Oversampled&) = delete;
  ~Oversampled();

  /// Sets aside addresses for a sound of `samples`, before any thread plays it. They take no
  /// memory until the sound repeats.
  void reserve(Frame samples);

  /// What is made of `count` frames from `sound[first]`, or null if they are not kept. `first` is
  /// at least half a sinc into the sound.
  [[nodiscard]] const float* find(Frame first, Frame count) const {
    if (first + count > ready_.load(std::memory_order_acquire)) return nullptr;
    return &frames_[first * dsp::SincBank::kOversampling];
  }

  /// Notes that `count` frames were not found. Once those show that the sound repeats, each call
  /// keeps as many more, so that no block of live output pays for them all.
  void note_miss(std::span<const float> sound, Frame count, const dsp::Kernels& kernels,
                 const dsp::SincBank& filters, const std::shared_ptr<CacheBudget>& budget);

 private:
  std::atomic<Frame> missed_ = 0;
  std::atomic<Frame> ready_ = 0;
  std::mutex growing_;
  std::unique_ptr<float[]> frames_;
  std::shared_ptr<CacheBudget> budget_;
  std::int64_t bytes_ = 0;
};

}  // namespace earshot::sound
