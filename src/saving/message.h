#pragma once

#include <string>

#include "platform/standard_streams.h"
#include "text/escape.h"

namespace earshot::saving {

/// Prints a message for the user. The OpenAL library runs inside the user's program, so standard
/// error is its only way to reach them.
inline void say(const std::string& message) {
  platform::write_to_standard_error("earshot: " + text::inert(message) + '\n');
}

}  // namespace earshot::saving
