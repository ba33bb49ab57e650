#pragma once

#include <cstdio>
#include <string>

#include "text/escape.h"

namespace earshot::saving {

/// A saver lives in another's program, so standard error is all that it has.
inline void say(const std::string& message) {
  std::fputs(("earshot: " + text::inert(message) + '\n').c_str(), stderr);
}

}  // namespace earshot::saving
