#include "cli/console.h"

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>

#include "files/output_file.h"
#include "math/portable.h"
#include "text/escape.h"

namespace earshot::cli {
namespace {

constexpr std::string_view kClearLine = "\r\x1b[K";

int terminal_width() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

}  // namespace

void print_result(std::string_view text) { files::write_file("-", text::inert(text)); }

bool messages_go_to_terminal() { return isatty(STDERR_FILENO) != 0; }

void print_message(std::string_view text) {
  const std::string whole =
      fmt::format("{}{}", messages_go_to_terminal() ? kClearLine : "", text::inert(text));
  // There is nowhere left to report a failure of this.
  static_cast<void>(std::fwrite(whole.data(), 1, whole.size(), stderr));
}

void print_status(const std::string& line) {
  // A line that wraps could not be drawn over.
  print_message(line.substr(0, terminal_width() - 1));
}

std::string dbfs(double amplitude) {
  return fmt::format("{:.1f} dBFS", portable::gain_to_decibels(amplitude));
}

ProgressBar::ProgressBar(std::string label, bool wanted)
    : label_(std::move(label)), visible_(wanted && messages_go_to_terminal()) {}

ProgressBar::~ProgressBar() {
  if (visible_) print_message("");
}

void ProgressBar::show(double share) {
  constexpr double kSecondsBetweenDraws = 0.1;
  constexpr int kWidth = 24;
  if (!visible_ || elapsed() < next_draw_) return;
  next_draw_ = elapsed() + kSecondsBetweenDraws;
  const std::string filled(std::clamp(static_cast<int>(share * kWidth), 0, kWidth), '#');
  const std::string left = share > 0 && elapsed() > 1
                               ? fmt::format(", {:.0f} s left", elapsed() * (1 - share) / share)
                               : "";
  const std::string line =
      fmt::format("[{:-<{}}] {:3.0f}%{}  {}", filled, kWidth, 100 * share, left, label_);
  print_status(line);
}

}  // namespace earshot::cli
