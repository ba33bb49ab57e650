#include "tracks/csv_objects.h"

#include <fmt/format.h>

#include <algorithm>

#include "text/escape.h"
#include "text/words.h"

namespace earshot::tracks {
namespace {

std::string pick_one(const std::string& column, const std::string& cell) {
  return fmt::format(R"(pick one, as in "where": {{{}: {}}})", text::json_string(column),
                     text::json_string(cell));
}

/// Advice on how to pick one object, if some unused column tells apart the rows that share a time.
std::optional<std::string> advice_to_pick(std::span<const Cells> rows, const CsvLayout& layout) {
  const auto cell = [](const Cells& row, int column) {
    return column >= 0 && column < std::ssize(row) ? row[column] : std::string();
  };
  for (int column = 0; column < std::ssize(rows.front()); ++column) {
    if (std::ranges::count(layout.columns, column) > 0) continue;
    // An object's name recurs, but never twice at the same time.
    const std::string& name = rows.front()[column];
    std::multiset<std::string> times;
    for (const Cells& row : rows) {
      if (cell(row, column) == name) times.insert(cell(row, layout.columns[0]));
    }
    if (times.size() < 2 || times.size() != std::set(times.begin(), times.end()).size()) continue;
    const std::string heading = cell(layout.header, column);
    const bool is_unique = layout.is_named && std::ranges::count(layout.header, heading) == 1;
    return pick_one(is_unique && !heading.empty() ? heading : std::to_string(column + 1), name);
  }
  return std::nullopt;
}

}  // namespace

std::optional<std::string> ObjectColumn::add(const Cells& row, double time) {
  constexpr std::size_t kMostValuesKept = 10'000;
  if (column_ >= std::ssize(row) || row[column_].empty()) return std::nullopt;
  const std::string& value = row[column_];
  if (values_.empty()) first_time_ = time;
  if (value == last_value_ && time == last_time_) return std::nullopt;  // a row written twice
  has_repeat_ = has_repeat_ || values_.contains(value);
  all_numbers_ = all_numbers_ && text::parse_number(value);
  if (values_.size() < kMostValuesKept) values_.insert(value);
  last_value_ = value;
  last_time_ = time;
  // Two values are no proof by themselves. One must also recur, or they must share the first time.
  if (values_.size() < 2 || (!has_repeat_ && time > first_time_)) return std::nullopt;
  return fmt::format("the file holds several objects: {}; {}", describe_values(),
                     pick_one(heading_, *values_.begin()));
}

std::optional<std::string> ObjectColumn::warning() const {
  // Three or more different numbers probably just count the rows.
  if (values_.size() < 2 || (all_numbers_ && values_.size() > 2)) return std::nullopt;
  return fmt::format(
      "{}, but all rows are taken as one object; if that is right, rename the column, and if not, "
      "{}",
      describe_values(), pick_one(heading_, *values_.begin()));
}

std::string ObjectColumn::describe_values() const {
  return fmt::format("{}, has both {} and {}", description_, text::backticked(*values_.begin()),
                     text::backticked(*std::next(values_.begin())));
}

std::optional<RepeatedTimes> find_repeated_times(std::span<const Key> keys,
                                                 const ValueShape& shape) {
  std::int64_t times = 0;
  std::int64_t shared = 0;  // times with several values
  std::int64_t stairs = 0;  // those at which a constant value jumps, as in a staircase
  bool first_is_shared = false;
  for (auto key = keys.begin(); key != keys.end(); ++times) {
    const auto end = std::find_if(
        key, keys.end(), [&](const Key& later) { return later.time - key->time >= kSameTime; });
    if (std::any_of(key, end, [&](const Key& other) { return other.value != key->value; })) {
      ++shared;
      first_is_shared = first_is_shared || times == 0;
      stairs += times == 0 || (end - key == 2 && std::prev(key)->value == key->value) ? 1 : 0;
    }
    key = end;
  }
  // The keys pass as one object if at most half the times are shared, if they form a staircase, or
  // if they have only a few jumps, none of them at the first time.
  constexpr std::int64_t kMostJumpsByHand = 8;
  if (2 * shared <= times || stairs == shared || (!first_is_shared && shared <= kMostJumpsByHand))
    return std::nullopt;
  return RepeatedTimes{
      fmt::format("the {0} column repeats: {1} of its {2} {0}s have rows with different values",
                  shape.along, shared, times),
      first_is_shared};
}

std::string describe_repeats(const RepeatedTimes& repeats, std::span<const Cells> rows,
                             const CsvLayout& layout, const ValueShape& shape, CsvForm form) {
  const auto pick = advice_to_pick(rows, layout);
  std::string advice = pick.value_or("give each a file of its own");
  if (!repeats.is_sure) {
    return fmt::format("{}, which are taken as jumps of one {}; if there are several, {}",
                       repeats.fact, shape.is_curve() ? "curve" : "object", advice);
  }
  if (shape.is_curve())
    return fmt::format("the file holds several curves: {}; {}", repeats.fact, advice);
  if (!pick) {
    Columns values = layout.columns;
    values[0] = -1;
    advice += fmt::format(R"(, or count the rows, as in {} with "rate": 100)",
                          columns_key(values, shape, form));
  }
  return fmt::format("the file holds several objects, or its clock is too coarse: {}; {}",
                     repeats.fact, advice);
}

}  // namespace earshot::tracks
