#pragma once

#include "platform/environment.h"
#include "platform/file.h"

/// How `earshot launch` learns that its program has reached Earshot's OpenAL library, and not
/// another. It names a file in this variable, and the library creates that file.
namespace earshot::saving {

inline constexpr const char* kLaunchMarkVariable = "EARSHOT_LAUNCH_MARK";

inline void leave_launch_mark() {
  const std::string mark = platform::environment_variable(kLaunchMarkVariable);
  std::error_code ignored;
  if (!mark.empty()) platform::File::open(mark, platform::File::Mode::create_new, ignored);
}

}  // namespace earshot::saving
