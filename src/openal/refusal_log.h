#pragma once

#include <string>
#include <string_view>

#include "openal/argument_text.h"

/// The log of the calls that the library refuses, which EARSHOT_LOG turns on.
///
/// The reason for a refusal is known deep inside a call, and the arguments only at its top. So the
/// code that refuses calls `note_refusal`, and each exported function begins with
/// EARSHOT_LOG_IF_REFUSED, which writes the line as the function returns. No device is locked then.
namespace earshot::openal {

/// Whether EARSHOT_LOG was set when the library was loaded.
extern const bool kLogsRefusals;

/// Records why this thread's present call is refused. `error` is the AL or ALC error code, or 0 for
/// a call that is ignored without one. Of several notes in one call, the first counts.
void note_refusal(int error, std::string_view reason) noexcept;

/// Whether this thread has a note that is not yet in the log.
bool has_noted_refusal() noexcept;

/// Writes this thread's note to the log, as the outcome of `function`.
void log_noted_refusal(std::string_view function, const std::string& arguments) noexcept;

/// The guard behind EARSHOT_LOG_IF_REFUSED. `Describe` returns the text of the arguments.
template <class Describe>
class LoggedCall {
 public:
  LoggedCall(const char* function, Describe describe) : function_(function), describe_(describe) {}
  ~LoggedCall() {
    if (kLogsRefusals && has_noted_refusal()) [[unlikely]]
      log();
  }
  LoggedCall(const LoggedCall&) = delete;
  LoggedCall& operator=(const LoggedCall&) = delete;

 private:
  __attribute__((cold)) void log() const noexcept try {
    log_noted_refusal(function_, describe_());
  } catch (const std::bad_alloc&) {
    log_noted_refusal(function_, {});
  }

  const char* function_;
  Describe describe_;
};

}  // namespace earshot::openal

/// Logs the enclosing function if the call is refused. Pass the function's arguments, in the forms
/// of argument_text.h. They are evaluated only after a refusal.
#define EARSHOT_LOG_IF_REFUSED(...)              \
  const earshot::openal::LoggedCall logged_call( \
      __func__, [&] { return earshot::openal::arguments_text(__VA_ARGS__); })
