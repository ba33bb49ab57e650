// RawKeyboard on POSIX systems, with termios. Ctrl-Z is caught, and the process stops itself a
// little later, so that it can first give the terminal its own modes back.

#include "platform/raw_keyboard.h"

#include <poll.h>
#include <termios.h>
#include <unistd.h>

#include <atomic>
#include <csignal>

#include "platform/standard_streams.h"

namespace earshot::platform {
namespace {

/// Set between a Ctrl-Z (SIGTSTP) and the moment when the process stops itself.
std::atomic<bool> is_stop_pending = false;

/// A SIGCONT cancels a stop that has not happened yet, as it does in the kernel.
void note_job_signal(int signal) { is_stop_pending = signal == SIGTSTP; }

}  // namespace

struct RawKeyboard::Terminal {
  std::optional<termios> original_modes;  ///< present while the terminal is in raw mode
  bool defers_stops = false;              ///< whether `note_job_signal` is installed

  void enter_raw_mode() {
    // No signal says that a running job has come to the foreground, or that a shell set its own
    // modes during a SIGSTOP, so the terminal is asked each time.
    termios modes{};
    if (tcgetpgrp(STDIN_FILENO) != getpgrp() || tcgetattr(STDIN_FILENO, &modes) != 0) {
      original_modes.reset();
      return;
    }
    if (original_modes && (modes.c_lflag & ICANON) == 0) return;
    original_modes = modes;
    modes.c_lflag &= ~(ICANON | ECHO);
    // With both at 0, a read returns at once even if no key was pressed.
    modes.c_cc[VMIN] = modes.c_cc[VTIME] = 0;
    tcsetattr(STDIN_FILENO, TCSANOW, &modes);
  }

  void leave_raw_mode() {
    if (original_modes && !is_in_background(StandardStream::input))
      tcsetattr(STDIN_FILENO, TCSANOW, &*original_modes);
    original_modes.reset();
  }
};

RawKeyboard::RawKeyboard() : terminal_(std::make_unique<Terminal>()) {
  // This call fails unless standard input is the process's controlling terminal.
  if (tcgetpgrp(STDIN_FILENO) <= 0) return;
  // If the parent process has made Ctrl-Z ignored, it stays ignored.
  terminal_->defers_stops = std::signal(SIGTSTP, note_job_signal) != SIG_IGN;
  if (terminal_->defers_stops) {
    std::signal(SIGCONT, note_job_signal);
  } else {
    std::signal(SIGTSTP, SIG_IGN);
  }
  terminal_->enter_raw_mode();
}

RawKeyboard::~RawKeyboard() {
  terminal_->leave_raw_mode();
  if (!terminal_->defers_stops) return;
  for (const int signal : {SIGTSTP, SIGCONT}) std::signal(signal, SIG_DFL);
  if (is_stop_pending.exchange(false)) std::raise(SIGTSTP);
}

bool RawKeyboard::is_active() const { return terminal_->original_modes.has_value(); }

void RawKeyboard::follow_job_control(const std::function<void()>& before_stop) {
  if (is_stop_pending.exchange(false)) {
    before_stop();
    terminal_->leave_raw_mode();
    std::signal(SIGTSTP, SIG_DFL);
    std::raise(SIGTSTP);  // returns when the shell continues the job
    std::signal(SIGTSTP, note_job_signal);
  }
  terminal_->enter_raw_mode();
}

std::optional<char> RawKeyboard::next_byte() const {
  pollfd input{STDIN_FILENO, POLLIN, 0};
  char byte = 0;
  if (is_active() && poll(&input, 1, 0) == 1 && read(STDIN_FILENO, &byte, 1) == 1) return byte;
  return std::nullopt;
}

}  // namespace earshot::platform
