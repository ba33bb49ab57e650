#pragma once

#include <chrono>
#include <string>
#include <string_view>

namespace earshot::cli {

/// To standard output, through text::inert. Throws OutputError if that fails.
void print_result(std::string_view text);

/// To standard error, through text::inert, and over any progress bar.
void print_message(std::string_view text);

/// A line on the terminal that the next message replaces.
void print_status(const std::string& line);

bool messages_go_to_terminal();

/// A level such as "-6.0 dBFS", or "-inf dBFS".
std::string dbfs(double amplitude);

class Stopwatch {
 public:
  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

/// A bar on standard error, if that is a terminal. It is gone again once this is destroyed.
class ProgressBar {
 public:
  ProgressBar(std::string label, bool wanted);
  ~ProgressBar();
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;

  /// `share` is from 0 to 1. Cheap to call often.
  void show(double share);

  /// Seconds since the bar was made.
  [[nodiscard]] double elapsed() const { return stopwatch_.seconds(); }

 private:
  std::string label_;
  bool visible_;
  Stopwatch stopwatch_;
  double next_draw_ = 0;
};

}  // namespace earshot::cli
