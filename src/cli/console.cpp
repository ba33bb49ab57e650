#include "cli/console.h"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <utility>

#include "files/output_file.h"
#include "platform/standard_streams.h"
#include "text/escape.h"

namespace earshot::cli {
namespace {

/// Moves to the start of the line, and erases the line.
constexpr std::string_view kClearLine = "\r\x1b[K";
/// The same, but it also erases all the lines below.
constexpr std::string_view kClearDown = "\r\x1b[J";

/// Set for good once lines have been drawn below the status. Messages come from any thread.
std::atomic<bool> has_lines_below_status = false;

/// The last column stays empty, as some terminals wrap a line that fills it.
int usable_columns() {
  return platform::terminal_columns(platform::StandardStream::error).value_or(80) - 1;
}

}  // namespace

void print_result(std::string_view text) { files::write_file("-", text::inert(text)); }

bool messages_go_to_terminal() { return platform::is_terminal(platform::StandardStream::error); }

void print_message(std::string_view text) {
  const std::string_view clear = has_lines_below_status ? kClearDown : kClearLine;
  platform::write_to_standard_error(
      fmt::format("{}{}", messages_go_to_terminal() ? clear : "", text::inert(text)));
}

void print_status(const std::string& line, std::span<const std::string> below) {
  // The line is cut to fit, as a line that wraps could not be erased.
  const std::string status = line.substr(0, usable_columns());
  if (below.empty()) return print_message(status);
  has_lines_below_status = true;
  // The terminal's wrapping is turned off while the lines are drawn, because a line with wide
  // characters may be longer than its maker estimated. The cursor goes back to the start of the
  // status, so that a message can erase all from there down, even after a resize has rearranged the
  // lines.
  constexpr std::string_view kWrapOff = "\x1b[?7l";
  constexpr std::string_view kWrapOn = "\x1b[?7h";
  std::string lines = status;
  for (const std::string& next : below) lines += fmt::format("\n{}{}", kClearLine, next);
  // After the lines, ESC [J erases all below them, and ESC [nA moves the cursor up n lines.
  platform::write_to_standard_error(fmt::format("{}{}{}\x1b[J\r\x1b[{}A{}", kWrapOff, kClearLine,
                                                text::inert(lines), below.size(), kWrapOn));
}

TextArea room_below_status() {
  const int rows = platform::terminal_rows(platform::StandardStream::error).value_or(24);
  return {usable_columns(), rows * 2 / 3 - 1};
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
