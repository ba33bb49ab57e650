#include "output/trace_csv.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <utility>

#include "text/decimal.h"
#include "text/escape.h"

namespace earshot::output {
namespace {

/// The name of each group or sound as a cell; no two are alike.
template <class Named>
std::vector<std::string> name_cells(const std::vector<Named>& groups) {
  std::vector<std::string> cells;
  std::map<std::string, int> uses;
  for (const Named& group : groups) ++uses[cells.emplace_back(text::csv_cell(group.name))];
  // The name =1 is written as '=1, so that a spreadsheet does not run it as a formula. A group
  // that is really named '=1 would then have the same cell, so it gets more apostrophes.
  for (std::size_t i = 0; i < cells.size(); ++i) {
    std::string name = groups[i].name;
    if (uses[cells[i]] == 1 || !name.starts_with('\'')) continue;
    while (uses.contains(cells[i])) cells[i] = text::csv_cell(name.insert(0, "'"));
    uses[cells[i]] = 1;
  }
  return cells;
}

}  // namespace

TraceCsv::TraceCsv(const scene::Scene& scene, scene::Grouping grouping)
    : rate_(scene.output.device.rate),
      names_sounds_(grouping == scene::Grouping::sound),
      labels_sounds_(scene.calls != nullptr),
      header_(fmt::format("time,source,{}", fmt::join(scene::kTraceColumns, ","))),
      names_(scene.sources.size()) {
  labels_sounds_ ? add_labels(scene.sounds) : add_labels(scene.sources);
  if (names_sounds_) {
    names_ = name_cells(scene.sounds);
    return;
  }
  const std::vector<scene::Group> groups = scene::groups_of(scene, grouping);
  const std::vector<std::string> cells = name_cells(groups);
  for (std::size_t i = 0; i < groups.size(); ++i) {
    for (const int source : groups[i].sources) names_[source] = cells[i];
  }
}

template <class Labelled>
void TraceCsv::add_labels(const std::vector<Labelled>& all) {
  std::map<std::string_view, std::size_t> columns;  // numbered in order of first use
  for (const Labelled& item : all) {
    for (const scene::Label& label : item.labels) {
      if (columns.emplace(label.name, columns.size()).second)
        header_ += ',' + text::csv_cell(label.name);
    }
  }
  for (const Labelled& item : all) {
    // The first cell stays empty, so that the joined text begins with a comma.
    std::vector<std::string> cells(columns.size() + 1);
    for (const auto& [name, value, is_number] : item.labels)
      cells[columns[name] + 1] = is_number ? value : text::csv_cell(value);
    endings_.push_back(fmt::format("{}", fmt::join(cells, ",")));
  }
}

void TraceCsv::escape_for_terminal() {
  const auto escape = [](std::string& cells) { cells = text::inert(text::printable(cells)); };
  escape(header_);
  std::ranges::for_each(names_, escape);
  std::ranges::for_each(endings_, escape);
}

std::string_view TraceCsv::line(const player::TraceRow& row) {
  if (std::exchange(frame_, row.frame) != row.frame) {
    line_ = fmt::format("{:.12g},", static_cast<double>(row.frame) / rate_);
    time_size_ = line_.size();
  }
  line_.resize(time_size_);
  line_ += names_[names_sounds_ ? row.sound : row.source];
  for (const double value : row.values) {
    line_ += ',';
    text::append_ten_digits(value + 0.0, line_);  // adding 0 turns -0 into 0
  }
  line_ += endings_[labels_sounds_ ? row.sound : row.source];
  return line_ += '\n';
}

}  // namespace earshot::output
