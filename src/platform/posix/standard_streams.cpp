// The standard streams and their terminal on POSIX systems.

#include "platform/standard_streams.h"

#include <fcntl.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>

#include "platform/posix/system_calls.h"

namespace earshot::platform {
namespace {

int stream_descriptor(StandardStream stream) {
  if (stream == StandardStream::input) return STDIN_FILENO;
  return stream == StandardStream::output ? STDOUT_FILENO : STDERR_FILENO;
}

/// The terminal's width or height, whichever member `extent` selects. Empty if it is unknown.
std::optional<int> terminal_extent(StandardStream stream, unsigned short winsize::*extent) {
  winsize size{};
  if (ioctl(stream_descriptor(stream), TIOCGWINSZ, &size) != 0 || size.*extent == 0)
    return std::nullopt;
  return size.*extent;
}

}  // namespace

void prepare_standard_streams() {
  for (const int signal : {SIGPIPE, SIGXFSZ}) std::signal(signal, SIG_IGN);
}

bool is_terminal(StandardStream stream) { return isatty(stream_descriptor(stream)) != 0; }

std::optional<int> terminal_columns(StandardStream stream) {
  return terminal_extent(stream, &winsize::ws_col);
}

std::optional<int> terminal_rows(StandardStream stream) {
  return terminal_extent(stream, &winsize::ws_row);
}

bool is_in_background(StandardStream stream) {
  const pid_t foreground = tcgetpgrp(stream_descriptor(stream));
  return foreground > 0 && foreground != getpgrp();
}

void write_to_standard_error(std::string_view text) {
  while (!text.empty()) {
    const ssize_t written = write(STDERR_FILENO, text.data(), text.size());
    if (written < 0 && errno == EINTR) continue;
    if (written <= 0) return;
    text.remove_prefix(written);
  }
}

MutedStandardError::MutedStandardError() : original_(fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, 0)) {
  if (original_ < 0) return;
  const int nowhere = open("/dev/null", O_WRONLY | O_CLOEXEC);
  dup2(nowhere, STDERR_FILENO);
  close(nowhere);
}

MutedStandardError::~MutedStandardError() {
  if (original_ < 0) return;
  dup2(descriptor_of(original_), STDERR_FILENO);
  close(descriptor_of(original_));
}

}  // namespace earshot::platform
