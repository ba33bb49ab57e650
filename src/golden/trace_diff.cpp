#include "golden/trace_diff.h"

#include <algorithm>
#include <map>

#include "golden/numbers.h"
#include "text/escape.h"

namespace earshot::golden {
namespace {

struct Finding {
  double time;
  std::string text;
};

std::optional<Finding> first_difference(const std::vector<StoredRow>& expected,
                                        const std::vector<StoredRow>& actual) {
  const auto [wanted, got] = std::ranges::mismatch(expected, actual);
  const bool more_wanted = wanted != expected.end();
  const bool more_got = got != actual.end();
  if (more_wanted && (!more_got || wanted->time < got->time)) {
    return Finding{wanted->time,
                   fmt::format("does not sound at {:.3f} s, but was expected to", wanted->time)};
  }
  if (!more_got) return std::nullopt;
  if (!more_wanted || got->time < wanted->time) {
    return Finding{got->time,
                   fmt::format("sounds at {:.3f} s, but was expected not to", got->time)};
  }
  // A row's values are ordered as in kCausesFirst, so the first that differs is the likeliest
  // cause.
  const auto column =
      std::ranges::mismatch(wanted->values, got->values).in1 - wanted->values.begin();
  return Finding{got->time,
                 fmt::format("{} differs from {:.3f} s: {}", kCausesFirst[column], got->time,
                             expected_and_got(wanted->values[column], got->values[column]))};
}

std::vector<SourceDiff::Gain> gains_of(const std::vector<StoredRow>& rows) {
  std::vector<SourceDiff::Gain> gains;
  gains.reserve(rows.size());
  for (const StoredRow& row : rows) gains.push_back({row.time, row.at("gain")});
  return gains;
}

std::vector<StoredRow> sorted_rows(const StoredTrace& trace) {
  std::vector<StoredRow> all;
  for (const auto& [source, rows] : trace) all.insert(all.end(), rows.begin(), rows.end());
  std::ranges::sort(all);
  return all;
}

}  // namespace

SourceDiff source_diff(const std::string& name, std::string_view difference,
                       const std::vector<StoredRow>& expected,
                       const std::vector<StoredRow>& actual) {
  return {name, fmt::format("source \"{}\": {}", text::printable(name), difference),
          gains_of(expected), gains_of(actual)};
}

bool differ_only_in_names(const std::filesystem::path& expected,
                          const std::filesystem::path& actual, const Cancellation& cancellation) {
  const StoredTrace wanted = read_trace(expected, cancellation);
  const StoredTrace got = read_trace(actual, cancellation);
  return wanted != got && sorted_rows(wanted) == sorted_rows(got);
}

std::vector<SourceDiff> compare_traces(const std::filesystem::path& expected,
                                       const std::filesystem::path& actual, bool is_take,
                                       const Cancellation& cancellation) {
  StoredTrace wanted = read_trace(expected, cancellation);
  StoredTrace got = read_trace(actual, cancellation);
  if (is_take) renumber_like(got, wanted);
  // A source that only the actual trace has is expected to have no rows.
  for (const auto& entry : got) wanted.try_emplace(entry.first);
  std::multimap<double, SourceDiff> by_time;
  for (const auto& [source, rows] : wanted) {
    if (const auto finding = first_difference(rows, got[source])) {
      by_time.emplace(finding->time, source_diff(source, finding->text, rows, got[source]));
    }
  }
  std::vector<SourceDiff> diffs;
  diffs.reserve(by_time.size());
  for (auto& [time, diff] : by_time) diffs.emplace_back(std::move(diff)).time = time;
  return diffs;
}

}  // namespace earshot::golden
