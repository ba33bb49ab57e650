#pragma once

#include <string>

namespace earshot::mixer {

/// Ways of doing the work that never change a bit of the result.
struct Execution {
  int threads = 1;
  std::string simd = "auto";  ///< or one of dsp::simd_targets()
  /// Whether to design every filter and take memory beforehand, so that mixing never stalls. It
  /// takes one thread.
  bool real_time = false;
};

}  // namespace earshot::mixer
