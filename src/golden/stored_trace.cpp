#include "golden/stored_trace.h"

#include <fmt/format.h>

#include "files/reading.h"
#include "text/csv.h"
#include "text/encoding.h"

namespace earshot::golden {
namespace {

constexpr std::uintmax_t kMaxTraceBytes = std::uintmax_t{4} << 30;

/// The sources' names, shorter names first, so that `source9` comes before `source10`.
std::vector<std::string> names_by_number(const StoredTrace& trace) {
  std::vector<std::string> names;
  for (const auto& entry : trace) names.push_back(entry.first);
  std::ranges::stable_sort(names, {}, &std::string::size);
  return names;
}

}  // namespace

std::string read_golden_text(const std::filesystem::path& path) {
  constexpr std::size_t kWithinHeader = 16;
  std::string bytes = files::read_bytes(path, kMaxTraceBytes);
  // A source's name may contain NUL, which the decoder refuses, so it is spelled out. But a NUL
  // within the header line means that the file is UTF-16, and then all NULs must stay.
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

StoredTrace read_trace(const std::filesystem::path& path, const Cancellation& cancellation) {
  const std::string text = read_golden_text(path);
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
  StoredTrace trace;
  while (rows.next()) {
    cancellation.throw_if_requested();
    if (rows.cells() == std::vector<std::string>{""}) continue;
    if (rows.cells().size() != header.size()) {
      throw damaged(fmt::format("line {} has {} cells, not {}", rows.line(), rows.cells().size(),
                                header.size()));
    }
    StoredRow& row = trace[cell("source")].emplace_back(StoredRow{number("time"), {}});
    std::ranges::transform(kCausesFirst, row.values.begin(), number);
  }
  return trace;
}

void renumber_like(const StoredTrace& model, StoredTrace& trace) {
  if (model.size() != trace.size()) return;
  const std::vector<std::string> names = names_by_number(model);
  StoredTrace renumbered;
  for (const std::string& old : names_by_number(trace))
    renumbered.emplace(names[renumbered.size()], std::move(trace[old]));
  trace = std::move(renumbered);
}

}  // namespace earshot::golden
