#pragma once

#include "simd/target.h"

#include "errors/cancellation.h"

namespace earshot::mixer {

/// Ways of doing the work that never change a bit of the result.
struct Execution {
  int threads = 1;
  simd::Target target = simd::default_target();  ///< the instruction set
  /// Whether to design every filter and take memory beforehand, so that mixing never stalls. It
  /// takes one thread.
  bool real_time = false;
  /// Once this is requested, rendering throws Cancelled before the next block of any source. It is
  /// never null, and must outlive the render.
  const Cancellation* cancellation = &kNeverCancelled;
};

}  // namespace earshot::mixer
