#pragma once

#include <set>
#include <span>

#include "tracks/csv_advice.h"

/// A track follows one object, but many logs interleave the rows of several. These checks detect
/// such a CSV file, by a column that names the objects or by times that repeat.
namespace earshot::tracks {

/// Watches the values of a column that may identify objects, such as `id` or `name`.
class ObjectColumn {
 public:
  ObjectColumn(const Cells& header, int column)
      : column_(column), heading_(header[column]), description_(describe_column(header, column)) {}

  /// Records a row. Returns an error message once the rows so far certainly belong to several
  /// objects. Different values alone do not prove that: if none recurs, they may just number the
  /// rows, or name waypoints.
  [[nodiscard]] std::optional<std::string> add(const Cells& row, double time);

  [[nodiscard]] bool has_one_value() const { return values_.size() == 1; }

  /// Call after the last row. Returns a warning if every row had a different name.
  [[nodiscard]] std::optional<std::string> warning() const;

 private:
  [[nodiscard]] std::string describe_values() const;

  int column_;
  std::string heading_;
  std::string description_;
  std::set<std::string> values_;  ///< the distinct values, up to a limit
  std::string last_value_;
  double first_time_ = 0;
  double last_time_ = 0;
  bool has_repeat_ = false;
  bool all_numbers_ = true;
};

/// The finding that most of a file's times have several rows with different values. One object can
/// have such rows too: two keyframes at one time are a jump, a sudden change of its value.
struct RepeatedTimes {
  std::string fact;  ///< the finding in words, for a message
  /// Whether the very first time is one of those. If not, the keys may be the jumps of one object,
  /// or a second object may appear later.
  bool is_sure;
};

/// Empty if few times repeat, or if the repeats look like deliberate jumps.
std::optional<RepeatedTimes> find_repeated_times(std::span<const Key> keys,
                                                 const ValueShape& shape);

/// The full message for `repeats`. If a column of the file's first `rows` tells the objects apart,
/// it suggests the `where` key that picks one.
std::string describe_repeats(const RepeatedTimes& repeats, std::span<const Cells> rows,
                             const CsvLayout& layout, const ValueShape& shape, CsvForm form);

}  // namespace earshot::tracks
