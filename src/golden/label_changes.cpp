#include "golden/label_changes.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "golden/stored_trace.h"
#include "scene/scene.h"
#include "text/csv.h"
#include "text/escape.h"

namespace earshot::golden {
namespace {

/// Each label's value, by the source's name and the label's name.
using Labels = std::map<std::pair<std::string, std::string>, std::string>;

/// Every column that is not one of the trace's own is a label.
Labels read_labels(const std::filesystem::path& trace, const Cancellation& cancellation) {
  const std::string text = read_golden_text(trace);
  text::CsvRows rows(text, ',');
  rows.next();
  const std::vector<std::string> header = rows.cells();
  std::vector<std::size_t> columns;
  for (std::size_t column = 0; column < header.size(); ++column) {
    const std::string& name = header[column];
    if (name != "time" && name != "source" && std::ranges::count(scene::kTraceColumns, name) == 0)
      columns.push_back(column);
  }
  const auto source = std::ranges::find(header, "source") - header.begin();
  Labels labels;
  while (!columns.empty() && rows.next()) {
    cancellation.throw_if_requested();
    const std::vector<std::string>& cells = rows.cells();
    if (cells.size() != header.size()) continue;
    for (const std::size_t column : columns) {
      if (!cells[column].empty()) labels[{cells[source], header[column]}] = cells[column];
    }
  }
  return labels;
}

}  // namespace

std::optional<std::string> describe_label_changes(const std::filesystem::path& expected,
                                                  const std::filesystem::path& actual,
                                                  const Cancellation& cancellation) {
  Labels then = read_labels(expected, cancellation);
  Labels now = read_labels(actual, cancellation);
  // Leaves in `then` the labels that differ. A label that one trace lacks counts as empty there.
  for (const auto& entry : now) then.try_emplace(entry.first);
  std::erase_if(then, [&](const auto& entry) { return now[entry.first] == entry.second; });
  if (then.empty()) return std::nullopt;
  const auto shown = [](const std::string& value) {
    return value.empty() ? "not set" : text::backticked(value);
  };
  const auto& [key, was] = *then.begin();
  return fmt::format("{} changed: {} of source \"{}\" was {}, is {}{}",
                     text::count_of(std::ssize(then), "label"), text::backticked(key.second),
                     text::printable(key.first), shown(was), shown(now[key]),
                     then.size() > 1 ? ", and so on" : "");
}

}  // namespace earshot::golden
