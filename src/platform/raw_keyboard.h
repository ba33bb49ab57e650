#pragma once

#include <functional>
#include <memory>
#include <optional>

namespace earshot::platform {

/// Puts the terminal on standard input into raw mode, where keys arrive as they are pressed and are
/// not echoed. The terminal gets its own modes back when this object is destroyed, and while Ctrl-Z
/// has the process stopped. Only one may exist at a time.
class RawKeyboard {
 public:
  RawKeyboard();
  ~RawKeyboard();
  RawKeyboard(const RawKeyboard&) = delete;
  RawKeyboard& operator=(const RawKeyboard&) = delete;

  /// False while standard input is not a terminal, or the process is a background job.
  [[nodiscard]] bool is_active() const;

  /// Follows the process between foreground and background. Call it often, as a Ctrl-Z stops the
  /// process only inside this call. `before_stop` runs just before the process stops.
  void follow_job_control(const std::function<void()>& before_stop);

  /// The next byte that was typed, if there is one; it never waits. A key such as an arrow comes as
  /// the bytes of its ANSI escape sequence.
  [[nodiscard]] std::optional<char> next_byte() const;

 private:
  struct Terminal;
  std::unique_ptr<Terminal> terminal_;
};

}  // namespace earshot::platform
