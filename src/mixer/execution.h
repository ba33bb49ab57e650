#pragma once

#include <memory>

#include "dsp/sinc_filter.h"
#include "errors/cancellation.h"
#include "simd/target.h"

namespace earshot::mixer {

/// How a renderer does its work. None of these settings changes a bit of the output.
struct Execution {
  int threads = 1;
  simd::Target target = simd::default_target();  ///< the instruction set
  /// Whether to design every filter and allocate memory beforehand, so that mixing never stalls. A
  /// real-time mixer uses one thread.
  bool real_time = false;
  /// Once this is requested, rendering throws Cancelled before the next block of any source. It is
  /// never null, and must outlive the render.
  const Cancellation* cancellation = &kNeverCancelled;
  /// The resampler's filters, if several renderers are to share them. Otherwise each has its own.
  std::shared_ptr<dsp::SincBank> sinc_filters{};
  /// Whether a sound that repeats may keep an oversampled copy, which trades memory for time.
  bool caches_sounds = true;
};

}  // namespace earshot::mixer
