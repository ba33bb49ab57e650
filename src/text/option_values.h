#pragma once

#include <span>
#include <string_view>

#include "text/words.h"

/// Reads the value of an option from text. A bad value throws an InputError that says what was
/// expected; the caller adds the option's name.
namespace earshot::text {

/// A number from `min` to `max`, which must have no fraction if `whole` is set.
double number_in_range(std::string_view given, double min, double max, bool whole);

/// Refuses a value that is not among `known`, and suggests the nearest.
[[noreturn]] void fail_unknown_value(std::string_view given,
                                     std::span<const std::string_view> known);

/// The value that has the name `given`, in any letter case, in a table of text::Named.
template <class Table>
auto choose(const Table& table, std::string_view given) {
  const auto* entry = find_named(table, given);
  if (entry == nullptr) fail_unknown_value(given, names_in(table));
  return entry->value;
}

}  // namespace earshot::text
