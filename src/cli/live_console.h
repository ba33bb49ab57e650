#pragma once

#include <termios.h>

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "cli/arguments.h"
#include "cli/console.h"

/// The terminal's side of `play`, `record` and `devices`.
namespace earshot::cli {

/// Declares --backend and --verbose.
void declare_sound_system(Arguments& arguments, bool& verbose);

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

/// Reads keys as they are pressed, while standard input is a terminal and the job is in its
/// foreground. It gives the terminal its modes back before Ctrl-Z stops the process. There is one
/// at a time.
class Keyboard {
 public:
  enum class Key { none, pause, back, forward, restart, quit };

  Keyboard();
  ~Keyboard();
  Keyboard(const Keyboard&) = delete;
  Keyboard& operator=(const Keyboard&) = delete;

  [[nodiscard]] bool is_active() const { return saved_.has_value(); }

  /// The next key, or none. It never waits for one. Call it often: a Ctrl-Z takes effect in here.
  Key poll();

 private:
  /// How far an arrow's escape sequence has come. It may be split between two polls.
  enum class Sequence { outside, escape, inside };

  void take_terminal();
  void release_terminal();
  Key decode(char letter);

  std::optional<termios> saved_;
  bool defers_stops_ = false;
  Sequence sequence_ = Sequence::outside;
};

/// Level meters on a status line that is redrawn ten times a second, on a terminal. A job in the
/// background draws none.
class Meters {
 public:
  explicit Meters(bool wanted) : visible_(wanted && messages_go_to_terminal()) {}

  void measure(std::span<const float> interleaved, int channels);
  [[nodiscard]] bool is_due() const;
  void draw(const std::string& before, const std::string& after);

 private:
  bool visible_;
  std::vector<float> peaks_;
  Stopwatch stopwatch_;
  double next_draw_ = 0;
};

}  // namespace earshot::cli
