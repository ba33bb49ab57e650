#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

/// Helpers for the words and numbers that users type: comparing and parsing them, looking them up
/// in tables of names, and suggesting corrections. None depends on the locale.
namespace earshot::text {

inline bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

/// Changes only ASCII letters.
std::string lowercase(std::string_view text);

bool equal_ignoring_case(std::string_view a, std::string_view b);

/// Removes white space and no-break spaces from both ends.
std::string_view trim(std::string_view text);

/// Parses a decimal number. Empty unless the number is finite and is all of `text`, apart from
/// white space around it.
std::optional<double> parse_number(std::string_view text);

/// "1 source", "2 sources".
std::string count_of(std::int64_t count, std::string_view noun);

/// The candidate that `word` is most likely a misspelling or an abbreviation of. Empty if no
/// candidate is near.
std::optional<std::string_view> closest(std::string_view word,
                                        std::span<const std::string_view> candidates);

/// "did you mean `position`?" if a candidate is close to `word`; otherwise a list of them.
std::string suggest(std::string_view word, std::span<const std::string_view> candidates);

/// "the choices are `a`, `b`".
std::string list_choices(std::span<const std::string_view> candidates);

/// A value with the name that it has in scenes and on the command line. An array of these is the
/// `Table` that the functions below take.
template <class Value>
struct Named {
  std::string_view name;
  Value value;
};

template <class Table>
std::vector<std::string_view> names_in(const Table& table) {
  std::vector<std::string_view> names;
  names.reserve(std::size(table));
  for (const auto& entry : table) names.push_back(entry.name);
  return names;
}

/// The entry with that name in any letter case, or null.
template <class Table>
auto* find_named(const Table& table, std::string_view name) {
  decltype(&*std::begin(table)) found = nullptr;
  for (const auto& entry : table) {
    if (found == nullptr && equal_ignoring_case(entry.name, name)) found = &entry;
  }
  return found;
}

/// The name that `value` has in the table, or an empty string.
template <class Table, class Value>
std::string_view name_in(const Table& table, const Value& value) {
  for (const auto& entry : table) {
    if (entry.value == value) return entry.name;
  }
  return {};
}

}  // namespace earshot::text
