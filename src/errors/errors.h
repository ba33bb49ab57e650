#pragma once

#include <stdexcept>
#include <string>

/// The ways in which a job can fail. The command's exit statuses and the C API's status codes both
/// derive from ErrorKind.
namespace earshot {

/// Something that the user gave is wrong. The message says what, and how to mend it.
struct InputError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// A file that we write, or a sound device, has failed.
struct OutputError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// The user or the calling program asked for the job to stop.
struct Cancelled : std::runtime_error {
  using std::runtime_error::runtime_error;
};

enum class ErrorKind {
  bad_input,       ///< InputError
  output_failure,  ///< OutputError, or the system refused something, such as a new thread
  out_of_memory,
  cancelled,  ///< Cancelled
  internal,   ///< any other exception, which means a bug in Earshot
};

/// An exception as a plain value.
struct Failure {
  ErrorKind kind;
  std::string message;  ///< for the user
};

/// Describes the exception that is being handled. Call it only inside a `catch` block.
Failure current_failure();

}  // namespace earshot
