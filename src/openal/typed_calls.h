#pragma once

#include <algorithm>
#include <limits>

#include "openal/calls.h"

/// OpenAL has a setter and a getter for each kind of object, type of value and number of values:
/// alSourcef, alSource3i, alGetBufferiv and so on (OpenAL 1.1, 2.15 and 2.16). The macros at the
/// end of this file define them all from a struct `Object` with three static functions:
/// - `size(context, name, token, type)`: how many values the attribute has; it throws a Refusal for
/// a bad name, token or type
/// - `set(context, name, token, numbers)`
/// - `get(context, name, token)`, which returns Numbers
///
/// For the log of refused calls, `Object` may also have:
/// - `token_family(context, name, token)`: the Token::family of its attributes
/// - `kHasNoName`, if its functions take no name
namespace earshot::openal {

/// The values of any attribute. AL_ORIENTATION has the most.
using Numbers = std::array<double, 6>;

/// The `count` of a call that takes an array, such as alSourcefv, whose size is the attribute's.
inline constexpr int kAnySize = 0;

/// The type of a call's values.
struct ValueType {
  bool integer;
  bool wide;  ///< of 64 bits

  template <class Value>
  static constexpr ValueType of() {
    return {std::is_integral_v<Value>, sizeof(Value) == 8};
  }
};

/// Converts a number to the type of a call's values, clamped to that type's range.
template <class Value>
Value convert(double number) {
  if constexpr (std::is_same_v<Value, ALboolean>) return number != 0 ? AL_TRUE : AL_FALSE;
  constexpr Value kMost = std::numeric_limits<Value>::max();
  if (number >= static_cast<double>(kMost)) return kMost;
  return static_cast<Value>(
      std::max(number, static_cast<double>(std::numeric_limits<Value>::lowest())));
}

/// The attribute that a token names on a source, the listener or the world. Throws a Refusal if
/// `owner` has no such attribute.
inline al::Attribute find_attribute(ALenum token, al::Owner owner) {
  for (const al::AttributeInfo& info : al::kAttributes) {
    if (info.token == token && token != al::kNoToken && (info.owners & owner) != 0)
      return al::attribute_of(info);
  }
  throw Refusal{AL_INVALID_ENUM, al::kNoSuchAttribute};
}

/// The object name that a program passed as an attribute's value, where it may be signed.
template <class Name>
Name name_in(double number) {
  return Name{static_cast<ALuint>(convert<ALint64SOFT>(number))};
}

/// Refuses a negative distance model. Earshot uses one internally for a model that has no OpenAL
/// token, and programs must not select it.
inline void check_nameable(al::Attribute attribute, double value) {
  if (attribute == al::Attribute::distance_model && value < 0)
    throw Refusal{AL_INVALID_VALUE, al::kNoSuchModel};
}

/// Refuses a call that passes `count` values for an attribute that has `size`.
inline void check_count(int count, int size) {
  if (count != kAnySize && count != size)
    throw Refusal{AL_INVALID_ENUM, "the attribute has another number of values"};
}

/// Asks the current context a question for the log. A failure raises no error, and gives
/// `otherwise`.
template <class Answer, class Ask>
Answer ask_quietly(const Answer& otherwise, const Ask& ask) try {
  const std::shared_ptr<ALCcontext> context = current_context();
  if (!context) return otherwise;
  const std::lock_guard lock(context->device->mutex);
  return context->state != nullptr ? Answer(ask(*context)) : otherwise;
} catch (const Refusal&) {
  return otherwise;
}

/// The object's name and the attribute's token, for the log.
template <class Object>
std::string attribute_text(ALuint name, ALenum attribute) {
  Token token{attribute};
  if constexpr (requires { &Object::token_family; }) {
    token.family = ask_quietly(token.family, [&](ALCcontext& context) {
      return Object::token_family(context, name, attribute);
    });
  }
  if constexpr (requires { Object::kHasNoName; }) return arguments_text(token);
  return arguments_text(name, token);
}

/// A setter's single value, for the log.
template <class Value>
std::string value_text(ALenum attribute, Value value) {
  if constexpr (std::is_same_v<Value, ALint>) {
    if (attribute == AL_DISTANCE_MODEL || attribute == AL_SOURCE_STATE)
      return argument_text(Token{value});
  }
  return argument_text(value);
}

/// A setter's array, for the log. Only a valid attribute tells how long the array is.
template <class Object, class Value>
Items<Value> array_for_log(ALuint name, ALenum attribute, const Value* values) {
  return {values, ask_quietly(0, [&](ALCcontext& context) {
            return Object::size(context, name, attribute, ValueType::of<Value>());
          })};
}

/// The body of every setter. `count` is how many values the call passes, or kAnySize.
template <class Object, class Value>
void set_values(ALuint name, ALenum token, const Value* values, int count) {
  al_call([&](ALCcontext& context) {
    const int size = Object::size(context, name, token, ValueType::of<Value>());
    check_count(count, size);
    if (values == nullptr) throw Refusal{AL_INVALID_VALUE, "the array is null"};
    Numbers numbers{};
    std::transform(values, values + size, numbers.begin(),
                   [](Value value) { return static_cast<double>(value); });
    Object::set(context, name, token, numbers);
  });
}

/// The body of every getter. `targets` has `count` pointers to single values or, with kAnySize, one
/// pointer to an array. If any of those is null, nothing is written.
template <class Object, class Value>
void get_values(ALuint name, ALenum token, std::array<Value*, 3> targets, int count) {
  al_call([&](ALCcontext& context) {
    const int size = Object::size(context, name, token, ValueType::of<Value>());
    check_count(count, size);
    if (std::count(targets.begin(), targets.begin() + std::max(count, 1), nullptr) > 0) return;
    const Numbers numbers = Object::get(context, name, token);
    for (int i = 0; i < size; ++i)
      (count == kAnySize ? targets[0][i] : *targets[i]) = convert<Value>(numbers[i]);
  });
}

}  // namespace earshot::openal

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types and parameter lists
/// Defines the setters and getters of one value type, for a single value and for an array. `letter`
/// and `suffix` go into the functions' names, as "i64" and "SOFT" do in alSourcei64SOFT. `name` is
/// the expression that gives the object's name, and `...` declares its parameter, with a comma. The
/// listener has no name, so it passes 0 and leaves `...` empty.
#define EARSHOT_SCALAR_CALLS(Object, letter, suffix, Value, name, ...)                             \
  void al##Object##letter##suffix(__VA_ARGS__ ALenum attribute, Value value) {                     \
    EARSHOT_LOG_IF_REFUSED(attribute_text<Object>(name, attribute), value_text(attribute, value)); \
    set_values<Object>(name, attribute, &value, 1);                                                \
  }                                                                                                \
  void al##Object##letter##v##suffix(__VA_ARGS__ ALenum attribute, const Value* values) {          \
    EARSHOT_LOG_IF_REFUSED(attribute_text<Object>(name, attribute),                                \
                           array_for_log<Object>(name, attribute, values));                        \
    set_values<Object>(name, attribute, values, kAnySize);                                         \
  }                                                                                                \
  void alGet##Object##letter##suffix(__VA_ARGS__ ALenum attribute, Value* value) {                 \
    EARSHOT_LOG_IF_REFUSED(attribute_text<Object>(name, attribute), value);                        \
    get_values<Object, Value>(name, attribute, {value}, 1);                                        \
  }                                                                                                \
  void alGet##Object##letter##v##suffix(__VA_ARGS__ ALenum attribute, Value* values) {             \
    EARSHOT_LOG_IF_REFUSED(attribute_text<Object>(name, attribute), values);                       \
    get_values<Object, Value>(name, attribute, {values}, kAnySize);                                \
  }

/// Defines the functions of EARSHOT_SCALAR_CALLS, and also those that take three values.
#define EARSHOT_TYPED_CALLS(Object, letter, suffix, Value, name, ...)                           \
  EARSHOT_SCALAR_CALLS(Object, letter, suffix, Value, name, __VA_ARGS__)                        \
  void al##Object##3##letter##suffix(__VA_ARGS__ ALenum attribute, Value x, Value y, Value z) { \
    EARSHOT_LOG_IF_REFUSED(attribute_text<Object>(name, attribute), x, y, z);                   \
    set_values<Object>(name, attribute, std::array{x, y, z}.data(), 3);                         \
  }                                                                                             \
  void alGet##Object##3##letter##suffix(__VA_ARGS__ ALenum attribute, Value* x, Value* y,       \
                                        Value* z) {                                             \
    EARSHOT_LOG_IF_REFUSED(attribute_text<Object>(name, attribute), x, y, z);                   \
    get_values<Object, Value>(name, attribute, {x, y, z}, 3);                                   \
  }
// NOLINTEND(bugprone-macro-parentheses)
