#pragma once

#include <termios.h>

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "cli/console.h"

/// The terminal's side of `play`, `record` and `devices`.
namespace earshot::cli {

/// Keeps what ALSA and JACK print as they probe off the terminal, while it lives.
class Hush {
 public:
  explicit Hush(bool verbose);
  ~Hush();
  Hush(const Hush&) = delete;
  Hush& operator=(const Hush&) = delete;

 private:
  int saved_ = -1;
};

/// Reads keys as they are pressed, if standard input is a terminal.
class Keyboard {
 public:
  enum class Key { none, pause, back, forward, restart, quit };

  Keyboard();
  ~Keyboard();
  Keyboard(const Keyboard&) = delete;
  Keyboard& operator=(const Keyboard&) = delete;

  [[nodiscard]] bool is_active() const { return saved_.has_value(); }

  /// Never waits.
  [[nodiscard]] Key poll() const;

 private:
  std::optional<termios> saved_;
};

/// Level meters on a status line that is redrawn ten times a second, on a terminal.
class Meters {
 public:
  explicit Meters(bool wanted) : visible_(wanted && messages_go_to_terminal()) {}

  void measure(std::span<const float> interleaved, int channels);
  [[nodiscard]] bool is_due() const { return visible_ && stopwatch_.seconds() >= next_draw_; }
  void draw(const std::string& before, const std::string& after);

 private:
  bool visible_;
  std::vector<float> peaks_;
  Stopwatch stopwatch_;
  double next_draw_ = 0;
};

}  // namespace earshot::cli
