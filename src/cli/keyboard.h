#pragma once

#include <string>

#include "platform/raw_keyboard.h"

namespace earshot::cli {

/// The keys that control `earshot play`, read from the terminal as they are pressed. Only one
/// Keyboard may exist at a time.
class Keyboard {
 public:
  enum class Key {
    none,
    pause,    ///< space
    back,     ///< the left arrow
    forward,  ///< the right arrow
    restart,  ///< R
    quit,     ///< Q
    solo,     ///< S
    mute,     ///< M
    clear,    ///< C
    up,
    down,
    page_up,
    page_down,
  };

  /// False while standard input is not a terminal, or the process is a background job.
  [[nodiscard]] bool is_active() const { return terminal_.is_active(); }

  /// The next key, or `none`; it never waits. Call it often, as Ctrl-Z suspends the process only
  /// during this call.
  Key poll();

 private:
  /// How much of a key's escape sequence has arrived. It may be split between two polls.
  enum class Sequence { outside, after_escape, inside };

  Key decode(char byte);

  platform::RawKeyboard terminal_;
  Sequence sequence_ = Sequence::outside;
  std::string parameters_;  ///< those of the escape sequence so far
};

}  // namespace earshot::cli
