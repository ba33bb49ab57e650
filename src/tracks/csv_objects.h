#pragma once

#include <set>
#include <span>

#include "tracks/csv_advice.h"

/// A track follows one object, but many logs hold several. These find such a log out.
namespace earshot::tracks {

/// Watches a column such as `id` or `name`.
class ObjectColumn {
 public:
  ObjectColumn(const Cells& header, int column)
      : column_(column), heading_(header[column]), description_(describe_column(header, column)) {}

  /// The cause, once the rows so far are surely of several objects. A value that no other row has
  /// may just count the rows, or name a waypoint.
  [[nodiscard]] std::optional<std::string> add(const Cells& row, double time);

  [[nodiscard]] bool has_one_value() const { return values_.size() == 1; }

  /// After the last row: a warning if each row had a name of its own.
  [[nodiscard]] std::optional<std::string> doubt() const;

 private:
  [[nodiscard]] std::string several() const;

  int column_;
  std::string heading_;
  std::string description_;
  std::set<std::string> values_;  ///< the first of them
  std::string last_value_;
  double first_time_ = 0;
  double last_time_ = 0;
  bool has_repeat_ = false;
  bool all_numbers_ = true;
};

/// Keys that have several values at most of their times.
struct RepeatedTimes {
  std::string fact;
  /// Whether the first time is among them. If not, the keys may be the jumps of one object, or a
  /// second object may come in late.
  bool is_sure;
};

std::optional<RepeatedTimes> find_repeated_times(std::span<const Key> keys,
                                                 const ValueShape& shape);

/// The message for them, with the key that picks one object if a column of the file's first `rows`
/// tells the objects apart.
std::string describe_repeats(const RepeatedTimes& repeats, std::span<const Cells> rows,
                             const CsvLayout& layout, const ValueShape& shape, CsvForm form);

}  // namespace earshot::tracks
