#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

/// Text handling that never depends on the locale.
namespace earshot::text {

/// Lower-cases ASCII letters alone.
std::string lowercase(std::string_view text);

bool equal_ignoring_case(std::string_view a, std::string_view b);

/// Without white space, or no-break spaces, at either end.
std::string_view trim(std::string_view text);

/// A finite decimal number that fills the whole of `text`, white space aside.
std::optional<double> parse_number(std::string_view text);

/// "1 source", "2 sources".
std::string count_of(std::int64_t count, std::string_view noun);

/// The candidate that `word` is most likely a slip or an abbreviation of, if any is near.
std::optional<std::string_view> closest(std::string_view word,
                                        std::span<const std::string_view> candidates);

/// "did you mean `position`?" if a candidate is close to `word`; otherwise a list of them.
std::string suggest(std::string_view word, std::span<const std::string_view> candidates);

/// "the choices are `a`, `b`".
std::string list_choices(std::span<const std::string_view> candidates);

/// A value's name in scenes and on the command line.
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

template <class Table, class Value>
std::string_view name_in(const Table& table, const Value& value) {
  for (const auto& entry : table) {
    if (entry.value == value) return entry.name;
  }
  return {};
}

}  // namespace earshot::text
