#pragma once

#include <cfenv>

#include "platform/float_environment.h"

namespace earshot {

/// Sets the calling thread's floating-point arithmetic to round to nearest and to keep denormals,
/// whatever the host program has set, and restores the host's settings at the end of the scope.
/// CPUs differ in how they flush denormals, so keeping them is the one policy that they all share.
class StandardFloatEnvironment {
 public:
  StandardFloatEnvironment() {
    std::fegetenv(&saved_);
    platform::reset_float_environment();
  }
  ~StandardFloatEnvironment() { std::fesetenv(&saved_); }
  StandardFloatEnvironment(const StandardFloatEnvironment&) = delete;
  StandardFloatEnvironment& operator=(const StandardFloatEnvironment&) = delete;

 private:
  std::fenv_t saved_{};
};

}  // namespace earshot
