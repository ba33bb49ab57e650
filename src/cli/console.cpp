#include "cli/console.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstdio>
#include <utility>

#include "files/output_file.h"
#include "math/portable.h"
#include "platform/standard_streams.h"
#include "text/escape.h"

namespace earshot::cli {
namespace {

/// Moves to the start of the line, and erases the line.
constexpr std::string_view kClearLine = "\r\x1b[K";

}  // namespace

void print_result(std::string_view text) { files::write_file("-", text::inert(text)); }

bool messages_go_to_terminal() { return platform::is_terminal(platform::StandardStream::error); }

void print_message(std::string_view text) {
  const std::string whole =
      fmt::format("{}{}", messages_go_to_terminal() ? kClearLine : "", text::inert(text));
  // There is nowhere left to report a failure of this.
  static_cast<void>(std::fwrite(whole.data(), 1, whole.size(), stderr));
}

void print_status(const std::string& line) {
  // The line is cut to fit, as a line that wraps could not be erased.
  const int columns = platform::terminal_columns(platform::StandardStream::error).value_or(80);
  print_message(line.substr(0, columns - 1));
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
