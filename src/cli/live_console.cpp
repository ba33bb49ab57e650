#include "cli/live_console.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "math/portable.h"

namespace earshot::cli {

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
  termios mode{};
  // A job in the background would be stopped for touching the terminal.
  if (tcgetpgrp(STDIN_FILENO) != getpgrp() || tcgetattr(STDIN_FILENO, &mode) != 0) return;
  saved_ = mode;
  mode.c_lflag &= ~(ICANON | ECHO);
  mode.c_cc[VMIN] = mode.c_cc[VTIME] = 0;
  tcsetattr(STDIN_FILENO, TCSANOW, &mode);
}

Keyboard::~Keyboard() {
  if (saved_) tcsetattr(STDIN_FILENO, TCSANOW, &*saved_);
}

Keyboard::Key Keyboard::poll() const {
  // An arrow is an escape sequence that ends in C or D.
  for (char letter = 0; saved_ && read(STDIN_FILENO, &letter, 1) == 1;) {
    switch (letter) {
      case ' ': return Key::pause;
      case 'D': return Key::back;
      case 'C': return Key::forward;
      case 'r': return Key::restart;
      case 'q': return Key::quit;
      default: break;
    }
  }
  return Key::none;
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
