#pragma once

#include "errors/errors.h"
#include "saving/message.h"

namespace earshot::openal {

/// Returns the exception that is being handled, so call it only inside a `catch` block.
/// OpenAL has no error code that means a bug in the library, so a bug is also printed to standard
/// error.
inline Failure note_current_failure() noexcept {
  try {
    Failure failure = current_failure();
    if (failure.kind == ErrorKind::internal) saving::say(failure.message);
    return failure;
  } catch (...) {
    return {ErrorKind::out_of_memory, {}};  // there was no memory for the message
  }
}

}  // namespace earshot::openal
