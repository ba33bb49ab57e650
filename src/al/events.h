#pragma once

#include <bitset>
#include <deque>
#include <optional>

#include "al/tokens.h"

namespace earshot::al {

/// A notification to a program (AL_SOFT_events).
struct Event {
  enum class Type : Token { buffers_completed = 0x19A4, state_changed, disconnected };

  Type type;
  SourceName source{};
  Token value = 0;  ///< the count of buffers, or the new state
};

/// A context's events that await delivery. Only the types that the program has asked for are kept.
class EventQueue {
 public:
  static bool is_type(Token token) { return index_of(Event::Type{token}) < kTypes; }

  /// Turns a type of event on or off. Turning it off drops the waiting events of that type.
  void want(Event::Type type, bool wanted) {
    wanted_[index_of(type)] = wanted;
    if (!wanted) std::erase_if(events_, [type](const Event& event) { return event.type == type; });
  }

  void add(const Event& event) {
    if (wanted_[index_of(event.type)]) events_.push_back(event);
  }

  std::optional<Event> take_oldest() {
    if (events_.empty()) return std::nullopt;
    const Event event = events_.front();
    events_.pop_front();
    return event;
  }

 private:
  static constexpr std::size_t kTypes = 3;

  static std::size_t index_of(Event::Type type) {
    return static_cast<std::size_t>(type) -
           static_cast<std::size_t>(Event::Type::buffers_completed);
  }

  std::bitset<kTypes> wanted_;
  std::deque<Event> events_;
};

}  // namespace earshot::al
