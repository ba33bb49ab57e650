// RawKeyboard on Windows. A console gives its keys as events, with no echo, in any mode. So no mode
// is changed, and none has to be restored.

#include "platform/raw_keyboard.h"

#include <string>

#include "platform/standard_streams.h"
#include "platform/windows/system_calls.h"

namespace earshot::platform {
namespace {

/// What a terminal sends for a key. Nothing for a character beyond ASCII.
std::string bytes_of_key(const KEY_EVENT_RECORD& key) {
  switch (key.wVirtualKeyCode) {
    case VK_UP: return "\x1b[A";
    case VK_DOWN: return "\x1b[B";
    case VK_RIGHT: return "\x1b[C";
    case VK_LEFT: return "\x1b[D";
    case VK_PRIOR: return "\x1b[5~";
    case VK_NEXT: return "\x1b[6~";
    case VK_RETURN: return "\n";
    default: break;
  }
  const wchar_t letter = key.uChar.UnicodeChar;
  return letter > 0 && letter < 0x80 ? std::string(1, static_cast<char>(letter)) : "";
}

}  // namespace

struct RawKeyboard::Terminal {
  HANDLE input = GetStdHandle(STD_INPUT_HANDLE);
  std::string unread;  ///< the rest of the last key's bytes
};

RawKeyboard::RawKeyboard() : terminal_(std::make_unique<Terminal>()) {}

RawKeyboard::~RawKeyboard() = default;

bool RawKeyboard::is_active() const { return is_terminal(StandardStream::input); }

void RawKeyboard::follow_job_control(const std::function<void()>& /*before_stop*/) {}

std::optional<char> RawKeyboard::next_byte() const {
  auto& [input, unread] = *terminal_;
  while (unread.empty()) {
    INPUT_RECORD event{};
    DWORD count = 0;
    if (PeekConsoleInputW(input, &event, 1, &count) == 0 || count == 0 ||
        ReadConsoleInputW(input, &event, 1, &count) == 0)
      return std::nullopt;
    if (event.EventType == KEY_EVENT && event.Event.KeyEvent.bKeyDown != 0)
      unread = bytes_of_key(event.Event.KeyEvent);
  }
  const char byte = unread.front();
  unread.erase(0, 1);
  return byte;
}

}  // namespace earshot::platform
