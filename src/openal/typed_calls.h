#pragma once

#include <algorithm>
#include <limits>

#include "openal/calls.h"

/// The twelve typed setters and getters of an object (OpenAL 1.1, 2.15 and 2.16), made from three
/// static functions of an `Object`:
/// - `size(context, name, token, integer)`, which throws for a bad name or token
/// - `set(context, name, token, numbers)`
/// - `get(context, name, token)`
namespace earshot::openal {

using Numbers = std::array<double, 6>;

/// In place of a count, for the calls that take an array of whatever size the attribute has.
inline constexpr int kAnySize = 0;

template <class Value>
Value convert(double number) {
  if constexpr (std::is_same_v<Value, ALboolean>) return number != 0 ? AL_TRUE : AL_FALSE;
  return static_cast<Value>(std::clamp<double>(number, std::numeric_limits<Value>::lowest(),
                                               std::numeric_limits<Value>::max()));
}

/// Throws a Refusal if the owner has none with that token.
inline al::Attribute find_attribute(ALenum token, al::Owner owner) {
  for (const al::AttributeInfo& info : al::kAttributes) {
    if (info.token == token && (info.owners & owner) != 0) return al::attribute_of(info);
  }
  throw Refusal{AL_INVALID_ENUM};
}

/// The state machine has one distance model that has no token.
inline void check_nameable(al::Attribute attribute, double value) {
  if (attribute == al::Attribute::distance_model && value < 0) throw Refusal{AL_INVALID_VALUE};
}

template <class Object, class Value>
void set_values(ALuint name, ALenum token, const Value* values, int count) {
  al_call([&](ALCcontext& context) {
    const int size = Object::size(context, name, token, std::is_integral_v<Value>);
    if (count != kAnySize && count != size) throw Refusal{AL_INVALID_ENUM};
    if (values == nullptr) throw Refusal{AL_INVALID_VALUE};
    Numbers numbers{};
    std::copy_n(values, size, numbers.begin());
    Object::set(context, name, token, numbers);
  });
}

template <class Object, class Value>
void get_values(ALuint name, ALenum token, std::array<Value*, 3> targets, int count) {
  al_call([&](ALCcontext& context) {
    const int size = Object::size(context, name, token, std::is_integral_v<Value>);
    if (count != kAnySize && count != size) throw Refusal{AL_INVALID_ENUM};
    if (std::count(targets.begin(), targets.begin() + std::max(count, 1), nullptr) > 0) return;
    const Numbers numbers = Object::get(context, name, token);
    for (int i = 0; i < size; ++i)
      (count == kAnySize ? targets[0][i] : *targets[i]) = convert<Value>(numbers[i]);
  });
}

}  // namespace earshot::openal

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types and parameter lists
/// Defines the six calls of one value type. `...` is the object's name parameter and its comma.
#define EARSHOT_TYPED_CALLS(Object, letter, Value, name, ...)                                 \
  void al##Object##letter(__VA_ARGS__ ALenum attribute, Value value) {                        \
    set_values<Object>(name, attribute, &value, 1);                                           \
  }                                                                                           \
  void al##Object##3##letter(__VA_ARGS__ ALenum attribute, Value x, Value y, Value z) {       \
    set_values<Object>(name, attribute, std::array{x, y, z}.data(), 3);                       \
  }                                                                                           \
  void al##Object##letter##v(__VA_ARGS__ ALenum attribute, const Value* values) {             \
    set_values<Object>(name, attribute, values, kAnySize);                                    \
  }                                                                                           \
  void alGet##Object##letter(__VA_ARGS__ ALenum attribute, Value* value) {                    \
    get_values<Object, Value>(name, attribute, {value}, 1);                                   \
  }                                                                                           \
  void alGet##Object##3##letter(__VA_ARGS__ ALenum attribute, Value* x, Value* y, Value* z) { \
    get_values<Object, Value>(name, attribute, {x, y, z}, 3);                                 \
  }                                                                                           \
  void alGet##Object##letter##v(__VA_ARGS__ ALenum attribute, Value* values) {                \
    get_values<Object, Value>(name, attribute, {values}, kAnySize);                           \
  }
// NOLINTEND(bugprone-macro-parentheses)
