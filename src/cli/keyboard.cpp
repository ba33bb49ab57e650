#include "cli/keyboard.h"

#include <optional>
#include <utility>

#include "cli/console.h"

namespace earshot::cli {

Keyboard::Key Keyboard::poll() {
  // The status line is erased before Ctrl-Z suspends the process, so that the shell's prompt does
  // not appear amid it.
  terminal_.follow_job_control([] { print_message(""); });
  while (const std::optional<char> byte = terminal_.next_byte()) {
    if (const Key key = decode(*byte); key != Key::none) return key;
  }
  return Key::none;
}

Keyboard::Key Keyboard::decode(char byte) {
  // An arrow key sends ESC, then [ or O, any parameters, and a letter from A to D. Page Up
  // sends ESC [ 5 ~, and Page Down has 6 for the 5.
  const Sequence before = std::exchange(sequence_, Sequence::outside);
  if (byte == '\x1b') {
    sequence_ = Sequence::after_escape;
  } else if (before == Sequence::after_escape && (byte == '[' || byte == 'O')) {
    sequence_ = Sequence::inside;
    parameters_.clear();
  } else if (before == Sequence::inside && byte >= '0' && byte <= '?') {
    sequence_ = Sequence::inside;
    parameters_ += byte;
  } else if (before == Sequence::inside) {
    if (byte == 'A' || byte == 'B') return byte == 'A' ? Key::up : Key::down;
    if (byte == 'C' || byte == 'D') return byte == 'C' ? Key::forward : Key::back;
    if (byte == '~' && parameters_ == "5") return Key::page_up;
    if (byte == '~' && parameters_ == "6") return Key::page_down;
  } else {
    if (byte == ' ') return Key::pause;
    if (byte == 'r') return Key::restart;
    if (byte == 'q') return Key::quit;
    if (byte == 's') return Key::solo;
    if (byte == 'm') return Key::mute;
    if (byte == 'c') return Key::clear;
  }
  return Key::none;
}

}  // namespace earshot::cli
