// The standard streams and their console on Windows. They are written through the system's handles,
// which change no byte, and not through the C library, which would change line ends.

#include "platform/standard_streams.h"

#include <fcntl.h>
#include <io.h>

#include "platform/windows/system_calls.h"

namespace earshot::platform {
namespace {

constexpr int kErrorDescriptor = 2;

HANDLE stream_handle(StandardStream stream) {
  if (stream == StandardStream::input) return GetStdHandle(STD_INPUT_HANDLE);
  return GetStdHandle(stream == StandardStream::output ? STD_OUTPUT_HANDLE : STD_ERROR_HANDLE);
}

/// The part of the console that is in view.
std::optional<SMALL_RECT> console_window(StandardStream stream) {
  CONSOLE_SCREEN_BUFFER_INFO screen{};
  if (GetConsoleScreenBufferInfo(stream_handle(stream), &screen) == 0) return std::nullopt;
  return screen.srWindow;
}

}  // namespace

void prepare_standard_streams() {
  for (const StandardStream stream : {StandardStream::output, StandardStream::error}) {
    if (DWORD mode = 0; GetConsoleMode(stream_handle(stream), &mode) != 0) {
      SetConsoleMode(stream_handle(stream),
                     mode | ENABLE_PROCESSED_OUTPUT | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
    }
  }
}

/// A console that would print escape sequences, and not obey them, does not count.
bool is_terminal(StandardStream stream) {
  DWORD mode = 0;
  return GetConsoleMode(stream_handle(stream), &mode) != 0 &&
         (stream == StandardStream::input || (mode & ENABLE_VIRTUAL_TERMINAL_PROCESSING) != 0);
}

std::optional<int> terminal_columns(StandardStream stream) {
  const auto window = console_window(stream);
  return window ? std::optional(window->Right - window->Left + 1) : std::nullopt;
}

std::optional<int> terminal_rows(StandardStream stream) {
  const auto window = console_window(stream);
  return window ? std::optional(window->Bottom - window->Top + 1) : std::nullopt;
}

bool is_in_background(StandardStream /*stream*/) { return false; }

void write_to_standard_error(std::string_view text) {
  write_to(stream_handle(StandardStream::error), text);
}

// Libraries write through the C library's descriptor 2, so that is what is redirected. The C
// library then changes the process's standard error handle to match, which mutes Earshot too.
MutedStandardError::MutedStandardError() : original_(_dup(kErrorDescriptor)) {
  if (original_ < 0) return;
  const int nowhere = _open("NUL", _O_WRONLY | _O_NOINHERIT);
  if (nowhere < 0) return;
  _dup2(nowhere, kErrorDescriptor);
  _close(nowhere);
}

MutedStandardError::~MutedStandardError() {
  if (original_ < 0) return;
  _dup2(static_cast<int>(original_), kErrorDescriptor);
  _close(static_cast<int>(original_));
}

}  // namespace earshot::platform
