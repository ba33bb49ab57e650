#pragma once

#include <AL/alext.h>
#include <fmt/format.h>

#include <algorithm>
#include <string>
#include <string_view>
#include <type_traits>

/// Writes the arguments of an OpenAL call as they would stand in a program's source, for the log of
/// refused calls. An ALenum is only an int, so the caller wraps it in a Token.
namespace earshot::openal {

/// One of OpenAL's constants. Several names may have one value, so `family` is the start of the
/// likely name, such as "AL_FORMAT_" or "ALC_".
struct Token {
  ALenum value;
  std::string_view family = "AL_";
};

/// An array that the call reads. A count below 1 means that its length is not known.
template <class Item>
struct Items {
  Items(const Item* its_first, int its_count) : first(its_first), count(its_count) {}
  const Item* first;
  int count;
};

/// The attributes of a device or a context: null, or pairs that end with 0.
struct AttributeList {
  const ALCint* pairs;
};

/// The token's name, or its value in hexadecimal if it has none. lookup.cpp defines this.
std::string argument_text(Token token);

inline std::string argument_text(const std::string& finished) { return finished; }

template <class Number>
requires std::is_arithmetic_v<Number> std::string argument_text(Number number) {
  return fmt::format("{}", +number);
}

/// An address is left out, since it differs in every run.
template <class Target>
std::string argument_text(Target* pointer) {
  if (pointer == nullptr) return "NULL";
  if constexpr (std::is_same_v<Target, const char>) return fmt::format("\"{:.200}\"", pointer);
  if constexpr (std::is_same_v<Target, ALCdevice>) return "device";
  return std::is_same_v<Target, ALCcontext> ? "context" : "...";
}

template <class Item>
std::string argument_text(Items<Item> items) {
  constexpr int kMostShown = 6;
  if (items.first == nullptr || items.count < 1) return argument_text(items.first);
  std::string text;
  for (int i = 0; i < std::min(items.count, kMostShown); ++i)
    text += (i == 0 ? "{" : ", ") + argument_text(items.first[i]);
  return text + (items.count > kMostShown ? ", ...}" : "}");
}

inline std::string argument_text(AttributeList list) {
  if (list.pairs == nullptr) return "NULL";
  std::string text = "{";
  for (const ALCint* pair = list.pairs; pair[0] != 0; pair += 2) {
    const bool takes_token = pair[0] == ALC_FORMAT_CHANNELS_SOFT ||
                             pair[0] == ALC_FORMAT_TYPE_SOFT || pair[0] == ALC_OUTPUT_MODE_SOFT ||
                             pair[0] == ALC_BINAURAL_EARSHOT || pair[0] == ALC_RESAMPLER_EARSHOT;
    text += argument_text(Token{pair[0], "ALC_"}) + ", " +
            (takes_token ? argument_text(Token{pair[1], "ALC_"}) : argument_text(pair[1])) + ", ";
  }
  return text + "0}";
}

/// The arguments, with commas between them.
template <class... Arguments>
std::string arguments_text(const Arguments&... arguments) {
  std::string text;
  ((text += (text.empty() ? "" : ", ") + argument_text(arguments)), ...);
  return text;
}

}  // namespace earshot::openal
