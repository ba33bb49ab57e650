#include "cli/live_console.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <csignal>
#include <utility>

#include "math/portable.h"

#include "live/backends.h"

namespace earshot::cli {
namespace {

std::atomic<bool> stop_is_due = false;

/// A SIGCONT cancels a stop that has not happened yet, as it does in the kernel.
void note_job_signal(int signal) { stop_is_due = signal == SIGTSTP; }

/// Such a job would be stopped for touching the terminal, and would write over the shell's prompt.
bool is_in_background(int descriptor) {
  const pid_t foreground = tcgetpgrp(descriptor);
  return foreground > 0 && foreground != getpgrp();
}

}  // namespace

void declare_sound_system(Arguments& arguments, bool& verbose) {
  const auto choose = [](const std::string& given) {
    const std::vector<std::string> names = live::backend_names();
    if (!names.empty() && std::ranges::count(names, given) == 0)
      Arguments::fail_unknown(given, {names.begin(), names.end()});
    live::choose_backend(given);
  };
  const std::vector<std::string> names = live::backend_names();
  arguments.option(
      "--backend", "NAME",
      "The way to the sound system: " + Arguments::joined({names.begin(), names.end()}), choose);
  arguments.flag("--verbose", verbose, "Show what the sound systems print");
}

Hush::Hush(bool verbose) {
  if (verbose) return;
  saved_ = dup(STDERR_FILENO);
  const int nowhere = open("/dev/null", O_WRONLY);
  dup2(nowhere, STDERR_FILENO);
  close(nowhere);
}

Hush::~Hush() {
  if (saved_ < 0) return;
  dup2(saved_, STDERR_FILENO);
  close(saved_);
}

Keyboard::Keyboard() {
  if (tcgetpgrp(STDIN_FILENO) <= 0) return;
  // A parent that ignores Ctrl-Z means that for us too.
  defers_stops_ = std::signal(SIGTSTP, note_job_signal) != SIG_IGN;
  if (defers_stops_) {
    std::signal(SIGCONT, note_job_signal);
  } else {
    std::signal(SIGTSTP, SIG_IGN);
  }
  take_terminal();
}

Keyboard::~Keyboard() {
  release_terminal();
  if (!defers_stops_) return;
  for (const int signal : {SIGTSTP, SIGCONT}) std::signal(signal, SIG_DFL);
  if (stop_is_due.exchange(false)) std::raise(SIGTSTP);
}

void Keyboard::take_terminal() {
  // No signal says that a running job has come to the foreground, or that a shell set its own modes
  // during a SIGSTOP, so the terminal is asked each time.
  termios mode{};
  if (tcgetpgrp(STDIN_FILENO) != getpgrp() || tcgetattr(STDIN_FILENO, &mode) != 0) {
    saved_.reset();
    return;
  }
  if (saved_ && (mode.c_lflag & ICANON) == 0) return;
  saved_ = mode;
  mode.c_lflag &= ~(ICANON | ECHO);
  mode.c_cc[VMIN] = mode.c_cc[VTIME] = 0;
  tcsetattr(STDIN_FILENO, TCSANOW, &mode);
}

void Keyboard::release_terminal() {
  if (saved_ && !is_in_background(STDIN_FILENO)) tcsetattr(STDIN_FILENO, TCSANOW, &*saved_);
  saved_.reset();
}

Keyboard::Key Keyboard::poll() {
  if (stop_is_due.exchange(false)) {
    release_terminal();
    std::signal(SIGTSTP, SIG_DFL);
    std::raise(SIGTSTP);
    std::signal(SIGTSTP, note_job_signal);
  }
  take_terminal();
  pollfd input{STDIN_FILENO, POLLIN, 0};
  for (char letter = 0;
       saved_ && ::poll(&input, 1, 0) == 1 && read(STDIN_FILENO, &letter, 1) == 1;) {
    if (const Key key = decode(letter); key != Key::none) return key;
  }
  return Key::none;
}

Keyboard::Key Keyboard::decode(char letter) {
  // An arrow is ESC, then [ or O, any parameters, and C or D.
  const Sequence before = std::exchange(sequence_, Sequence::outside);
  if (letter == '\x1b') {
    sequence_ = Sequence::escape;
  } else if (before == Sequence::escape && (letter == '[' || letter == 'O')) {
    sequence_ = Sequence::inside;
  } else if (before == Sequence::inside) {
    if (letter >= '0' && letter <= '?') sequence_ = Sequence::inside;
    if (letter == 'C' || letter == 'D') return letter == 'C' ? Key::forward : Key::back;
  } else {
    if (letter == ' ') return Key::pause;
    if (letter == 'r') return Key::restart;
    if (letter == 'q') return Key::quit;
  }
  return Key::none;
}

bool Meters::is_due() const {
  return visible_ && stopwatch_.seconds() >= next_draw_ && !is_in_background(STDERR_FILENO);
}

void Meters::measure(std::span<const float> interleaved, int channels) {
  if (!visible_) return;
  peaks_.resize(channels);
  for (std::size_t i = 0; i < interleaved.size(); ++i)
    peaks_[i % channels] = std::max(peaks_[i % channels], std::abs(interleaved[i]));
}

void Meters::draw(const std::string& before, const std::string& after) {
  constexpr double kRangeDb = 60;
  const int width = std::max<int>(1, 24 / std::max<int>(2, static_cast<int>(peaks_.size())));
  std::string bars = "|";
  for (float& peak : peaks_) {
    const double share = std::clamp(1 + portable::gain_to_decibels(peak) / kRangeDb, 0.0, 1.0);
    bars += fmt::format(
        "{:<{}}|",
        std::string(static_cast<std::size_t>(std::ceil(share * width)), peak > 1 ? '!' : '#'),
        width);
    peak = 0;
  }
  print_status(fmt::format("{} {} {}", before, bars, after));
  next_draw_ = stopwatch_.seconds() + 0.1;
}

}  // namespace earshot::cli
