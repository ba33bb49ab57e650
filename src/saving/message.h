#pragma once

#include <cstdio>
#include <string>

#include "text/escape.h"

namespace earshot::saving {

/// Prints a message for the user. The OpenAL library runs inside the user's program, so standard
/// error is its only way to reach them.
inline void say(const std::string& message) {
  std::fputs(("earshot: " + text::inert(message) + '\n').c_str(), stderr);
}

}  // namespace earshot::saving
