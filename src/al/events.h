#pragma once

#include <bitset>
#include <utility>
#include <vector>

#include "al/tokens.h"

namespace earshot::al {

/// Something that AL_SOFT_events tells a program.
struct Event {
  enum class Type : Token { buffers_completed = 0x19A4, state_changed, disconnected };

  Type type;
  SourceName source{};
  Token value = 0;  ///< the count of buffers, or the new state
};

/// The events of a context that are wanted and have not been delivered.
class EventQueue {
 public:
  static bool is_type(Token token) { return index_of(Event::Type{token}) < kTypes; }

  void want(Event::Type type, bool wanted) { wanted_[index_of(type)] = wanted; }

  void add(const Event& event) {
    if (wanted_[index_of(event.type)]) events_.push_back(event);
  }

  std::vector<Event> take() { return std::exchange(events_, {}); }

 private:
  static constexpr std::size_t kTypes = 3;

  static std::size_t index_of(Event::Type type) {
    return static_cast<std::size_t>(type) -
           static_cast<std::size_t>(Event::Type::buffers_completed);
  }

  std::bitset<kTypes> wanted_;
  std::vector<Event> events_;
};

}  // namespace earshot::al
