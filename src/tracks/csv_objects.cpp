#include "tracks/csv_objects.h"

#include <fmt/core.h>

#include <algorithm>

#include "text/errors.h"
#include "text/escape.h"
#include "text/words.h"

namespace earshot::tracks {
namespace {

constexpr std::string_view kPickOneObject = R"(pick one, as in "where": {"id": 1})";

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
  if (values_.size() < 2 || (!has_repeat_ && time > first_time_)) return std::nullopt;
  return fmt::format(R"(the file holds several objects: {}; pick one, as in "where": {{{}: {}}})",
                     several(), text::json_string(heading_), text::json_string(*values_.begin()));
}

std::optional<std::string> ObjectColumn::doubt() const {
  if (values_.size() < 2 || (all_numbers_ && values_.size() > 2)) return std::nullopt;
  return several() + ", but all rows are taken as one object; if that is right, rename the column";
}

std::string ObjectColumn::several() const {
  return fmt::format("{}, has both {} and {}", description_, text::backticked(*values_.begin()),
                     text::backticked(*std::next(values_.begin())));
}

std::optional<std::string> check_repeated_times(std::span<const Key> keys) {
  std::int64_t times = 0;
  std::int64_t shared = 0;  // times with several values
  std::int64_t stairs = 0;  // those of them where a value that was held makes a jump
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
  if (2 * shared <= times || stairs == shared) return std::nullopt;
  const std::string fact = fmt::format(
      "the time column repeats: {} of its {} times have rows with different values", shared, times);
  if (first_is_shared) {
    throw InputError(
        fmt::format("the file holds several objects, or its clock is too coarse: {}; {}", fact,
                    kPickOneObject));
  }
  constexpr std::int64_t kMostJumpsByHand = 8;
  if (shared <= kMostJumpsByHand) return std::nullopt;
  return fmt::format("{}, which are taken as jumps of one object; if there are several, {}", fact,
                     kPickOneObject);
}

}  // namespace earshot::tracks
