#pragma once

#include "errors/errors.h"

namespace earshot::cli {

/// The exit statuses of `earshot`. Scripts rely on these numbers. A command that works on several
/// scenes exits with the highest status of any of them.
enum class Exit {
  success = 0,
  mismatch = 1,  ///< `verify` or `compare` found a difference
  bad_input = 2,
  output_failure = 3,
  internal_error = 4,  ///< a bug in Earshot
};

/// The exit status for a kind of failure. A command that a signal has cancelled normally ends by
/// that signal, so the status for `cancelled` is only a fallback.
constexpr Exit exit_status_of(ErrorKind kind) {
  switch (kind) {
    case ErrorKind::bad_input:
    case ErrorKind::out_of_memory: return Exit::bad_input;
    case ErrorKind::output_failure:
    case ErrorKind::cancelled: return Exit::output_failure;
    case ErrorKind::internal: break;
  }
  return Exit::internal_error;
}

}  // namespace earshot::cli
