#include "golden/trace_diff.h"

#include <algorithm>
#include <map>

#include "files/reading.h"
#include "golden/numbers.h"
#include "scene/scene.h"
#include "text/csv.h"
#include "text/encoding.h"
#include "text/escape.h"

namespace earshot::golden {
namespace {

constexpr std::size_t kColumns = scene::kTraceColumns.size();
constexpr std::uintmax_t kMaxTraceBytes = std::uintmax_t{4} << 30;

/// The trace's columns, each before the columns that depend on it. The first column that differs is
/// then the cause of the other differences.
constexpr std::array<std::string_view, kColumns> kCausesFirst{
    "distance", "delay", "azimuth", "elevation", "distance_gain", "cone_gain", "gain", "doppler"};

struct Row {
  double time;
  std::array<double, kColumns> values;  ///< in the order of kCausesFirst

  // NOLINTNEXTLINE(modernize-use-nullptr): it takes the 0 of a defaulted comparison for a pointer
  friend auto operator<=>(const Row&, const Row&) = default;
};

using Trace = std::map<std::string, std::vector<Row>>;

/// Columns are found by name, so a trace stays readable when later versions add some.
Trace read_trace(const std::filesystem::path& path, const Cancellation& cancellation) {
  const std::string text = read_trace_text(path);
  text::CsvRows rows(text, ',');
  const auto damaged = [&](const std::string& cause) {
    return InputError(fmt::format("{} is damaged: {}", files::shown(path), cause));
  };
  if (!rows.next()) throw damaged("it is empty");
  const std::vector<std::string> header = rows.cells();
  const auto cell = [&](std::string_view column) -> const std::string& {
    const auto found = std::ranges::find(header, column);
    if (found == header.end()) throw damaged(fmt::format("it has no column `{}`", column));
    return rows.cells()[found - header.begin()];
  };
  const auto number = [&](std::string_view column) {
    if (const auto value = text::parse_number(cell(column))) return *value;
    throw damaged(fmt::format("{} on line {} is not a number", column, rows.line()));
  };
  cell("time");  // throws for a file that is no trace, even if it has no rows
  Trace trace;
  while (rows.next()) {
    cancellation.throw_if_requested();
    if (rows.cells() == std::vector<std::string>{""}) continue;
    if (rows.cells().size() != header.size()) {
      throw damaged(fmt::format("line {} has {} cells, not {}", rows.line(), rows.cells().size(),
                                header.size()));
    }
    Row& row = trace[cell("source")].emplace_back(Row{number("time"), {}});
    std::ranges::transform(kCausesFirst, row.values.begin(), number);
  }
  return trace;
}

struct Finding {
  double time;
  std::string text;
};

std::optional<Finding> first_difference(const std::vector<Row>& expected,
                                        const std::vector<Row>& actual) {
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
  const auto column =
      std::ranges::mismatch(wanted->values, got->values).in1 - wanted->values.begin();
  return Finding{got->time,
                 fmt::format("{} differs from {:.3f} s: {}", kCausesFirst[column], got->time,
                             expected_and_got(wanted->values[column], got->values[column]))};
}

std::vector<SourceDiff::Gain> gains_of(const std::vector<Row>& rows) {
  constexpr auto kColumn = std::ranges::find(kCausesFirst, "gain") - kCausesFirst.begin();
  std::vector<SourceDiff::Gain> gains;
  gains.reserve(rows.size());
  for (const Row& row : rows) gains.push_back({row.time, row.values[kColumn]});
  return gains;
}

std::vector<Row> sorted_rows(const Trace& trace) {
  std::vector<Row> all;
  for (const auto& [source, rows] : trace) all.insert(all.end(), rows.begin(), rows.end());
  std::ranges::sort(all);
  return all;
}

/// The sources' names, shorter names first, so that `source9` comes before `source10`.
std::vector<std::string> names_by_number(const Trace& trace) {
  std::vector<std::string> names;
  for (const auto& entry : trace) names.push_back(entry.first);
  std::ranges::stable_sort(names, {}, &std::string::size);
  return names;
}

/// Gives the sources of `trace` the names of those in `model`, if there are as many.
void renumber_like(const Trace& model, Trace& trace) {
  if (model.size() != trace.size()) return;
  const std::vector<std::string> names = names_by_number(model);
  Trace renumbered;
  for (const std::string& old : names_by_number(trace))
    renumbered.emplace(names[renumbered.size()], std::move(trace[old]));
  trace = std::move(renumbered);
}

}  // namespace

std::string read_trace_text(const std::filesystem::path& path) {
  constexpr std::size_t kWithinHeader = 16;
  std::string bytes = files::read_bytes(path, kMaxTraceBytes);
  // A source's name may contain NUL, which the decoder refuses, so it is spelled out. A NUL as
  // early as the header means that the file is UTF-16, and must stay.
  if (const std::size_t nul = bytes.find('\0'); nul != std::string::npos && nul > kWithinHeader) {
    std::string spelled;
    for (const char byte : bytes) spelled += byte == 0 ? "\\x00" : std::string_view(&byte, 1);
    bytes = std::move(spelled);
  }
  try {
    return text::decode(std::move(bytes));
  } catch (const InputError& error) {
    throw InputError(fmt::format("cannot read {}: {}", files::shown(path), error.what()));
  }
}

bool differ_only_in_names(const std::filesystem::path& expected,
                          const std::filesystem::path& actual, const Cancellation& cancellation) {
  const Trace wanted = read_trace(expected, cancellation);
  const Trace got = read_trace(actual, cancellation);
  return wanted != got && sorted_rows(wanted) == sorted_rows(got);
}

std::vector<SourceDiff> compare_traces(const std::filesystem::path& expected,
                                       const std::filesystem::path& actual, bool is_take,
                                       const Cancellation& cancellation) {
  Trace wanted = read_trace(expected, cancellation);
  Trace got = read_trace(actual, cancellation);
  if (is_take) renumber_like(got, wanted);
  for (const auto& entry : got) wanted.try_emplace(entry.first);
  std::multimap<double, SourceDiff> by_time;
  for (const auto& [source, rows] : wanted) {
    if (const auto finding = first_difference(rows, got[source])) {
      by_time.emplace(finding->time, SourceDiff{source,
                                                fmt::format("source \"{}\": {}",
                                                            text::printable(source), finding->text),
                                                gains_of(rows), gains_of(got[source])});
    }
  }
  std::vector<SourceDiff> diffs;
  diffs.reserve(by_time.size());
  for (auto& entry : by_time) diffs.push_back(std::move(entry.second));
  return diffs;
}

}  // namespace earshot::golden
