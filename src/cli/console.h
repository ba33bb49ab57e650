#pragma once

#include <chrono>
#include <span>
#include <string>
#include <string_view>

/// What commands print. Results go to standard output, and messages and progress to standard error.
/// All text passes through text::inert, so that no name from a file can control the terminal.
namespace earshot::cli {

/// Prints to standard output. Throws OutputError if that fails.
void print_result(std::string_view text);

/// Prints to standard error, in place of any status line or progress bar.
void print_message(std::string_view text);

/// Shows a status line on the terminal, which the next message replaces. Any lines
/// `below` the status go with it, and must fit in `room_below_status`.
void print_status(const std::string& line, std::span<const std::string> below = {});

/// A part of the terminal, in characters and lines.
struct TextArea {
  int columns;
  int lines;
};

/// The room for lines below the status. It leaves a third of the terminal for messages.
TextArea room_below_status();

bool messages_go_to_terminal();

/// Measures the time since it was made.
class Stopwatch {
 public:
  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

/// A progress bar on standard error, shown only if that is a terminal. The destructor erases it.
class ProgressBar {
 public:
  ProgressBar(std::string label, bool wanted);
  ~ProgressBar();
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;

  /// `share` is the finished part of the work, from 0 to 1. The bar is redrawn at most ten times a
  /// second, so this is cheap to call often.
  void show(double share);

  /// Seconds since the bar was made.
  [[nodiscard]] double elapsed() const { return stopwatch_.seconds(); }

 private:
  std::string label_;
  bool visible_;
  Stopwatch stopwatch_;
  double next_draw_ = 0;  ///< in seconds of `elapsed`
};

}  // namespace earshot::cli
