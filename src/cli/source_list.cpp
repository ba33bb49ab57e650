#include "cli/source_list.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "math/portable.h"
#include "text/escape.h"

namespace earshot::cli {
namespace {

using scene::Selectable;

/// A source stays in the list this long after it ends, so that short sounds can be read and chosen.
constexpr double kLingerSeconds = 2;

/// The texts of one line of the list.
struct Cells {
  std::string marks;
  std::string level{};
  std::string distance{};
  std::string direction{};
  std::string name{};
};

/// Estimates the columns of the character that begins with a byte of UTF-8; 0 for a byte that
/// begins none. From U+3000 on, most characters are East Asian or emoji, and take two columns.
/// Their first byte is 0xE3 or more. A byte of the form 10xxxxxx continues a character.
int columns_from(char byte) {
  const auto code = static_cast<unsigned char>(byte);
  return (code & 0xC0) == 0x80 ? 0 : code >= 0xE3 ? 2 : 1;
}

/// Shortens UTF-8 text to `most` columns. It cuts out the middle, since names often differ only in
/// their ends. The ".." that marks the cut takes 2 of the columns.
std::string abridged(const std::string& text, int most) {
  int whole = 0;
  for (const char byte : text) whole += columns_from(byte);
  if (whole <= most) return text;
  if (most < 2) return "";
  const int kept_at_end = (most - 2) / 2;
  std::string begin;
  std::string end;
  int first = 0;  // the columns [first, last) hold the character that a byte belongs to
  int last = 0;
  for (const char byte : text) {
    if (columns_from(byte) > 0) first = std::exchange(last, last + columns_from(byte));
    if (last <= most - 2 - kept_at_end) begin += byte;
    if (first >= whole - kept_at_end) end += byte;
  }
  return begin + ".." + end;
}

/// A narrow terminal loses the direction first, and the name last. The name ends the line, so that
/// characters of double width, or a script that runs from the right, cannot disturb the columns.
std::string laid_out(const Cells& cells, int columns) {
  constexpr int kShortestName = 12;
  std::string line = fmt::format("{:<4}", cells.marks);
  for (const std::string& cell :
       {fmt::format("{:>8}  ", cells.level), fmt::format("{:>8}  ", cells.distance),
        fmt::format("{:<18}  ", cells.direction)}) {
    if (std::ssize(line) + std::ssize(cell) + kShortestName > columns) break;
    line += cell;
  }
  const int room = columns - static_cast<int>(line.size());
  return line.substr(0, columns) + abridged(text::inert(text::printable(cells.name)), room);
}

/// The last level of a source that has ended is shown in brackets.
std::string level_text(double gain, bool is_sounding) {
  const double decibels = portable::gain_to_decibels(gain);
  if (decibels < -99.9) return "silent";
  return is_sounding ? fmt::format("{:.1f} dB", decibels) : fmt::format("({:.1f})", decibels);
}

std::string direction_text(double azimuth, double elevation) {
  const long left = std::lround(azimuth);
  const long up = std::lround(elevation);
  if (std::abs(up) == 90) return up > 0 ? "above" : "below";
  std::string text = left == 0 ? "ahead"
                     : std::abs(left) == 180
                         ? "behind"
                         : fmt::format("{} {}", left > 0 ? "left" : "right", std::abs(left));
  if (up != 0) text += fmt::format(", {} {}", up > 0 ? "up" : "down", std::abs(up));
  return text;
}

Cells source_cells(const scene::Source& source, const std::optional<player::TraceRow>& heard,
                   bool is_sounding, bool is_selected) {
  Cells cells{.marks = "", .name = source.name};
  if (!source.bus.empty()) cells.name += " [" + source.bus + ']';
  cells.level = !is_selected ? "off" : heard ? level_text(heard->at("gain"), is_sounding) : "-";
  if (!heard) return cells;
  const double distance = heard->at("distance");
  cells.distance =
      distance < 1e5 ? fmt::format("{:.1f}", distance) : fmt::format("{:.1e}", distance);
  if (distance > 0) cells.direction = direction_text(heard->at("azimuth"), heard->at("elevation"));
  return cells;
}

bool was_marked_by_key(const scene::Marks& marks, const Selectable& item) {
  return marks.toggled.contains(item) && marks.has(item);
}

}  // namespace

void SourceList::note(const std::shared_ptr<const preflight::PreparedScene>& prepared,
                      std::span<const player::TraceRow> sounding, double now) {
  if (std::exchange(prepared_, prepared) != prepared)
    last_heard_.assign(prepared->scene.sources.size(), {});
  now_ = now;
  for (const player::TraceRow& row : sounding) last_heard_[row.source] = {row, now};
}

void SourceList::find_rows(const scene::Selection& selection) {
  const scene::Scene& scene = prepared_->scene;
  rows_.clear();
  for (int index = 0; index < std::ssize(scene.buses); ++index)
    rows_.push_back({{Selectable::Kind::bus, scene.buses[index].name}, index});
  for (int index = 0; index < std::ssize(scene.sources); ++index) {
    Selectable item{Selectable::Kind::source, scene.sources[index].name};
    const auto& [row, time] = last_heard_[index];
    if ((row && now_ < time + kLingerSeconds) || item == cursor_ ||
        was_marked_by_key(selection.solo, item) || was_marked_by_key(selection.mute, item))
      rows_.push_back({std::move(item), index});
  }
}

int SourceList::cursor_row() const {
  if (!cursor_) return 0;
  const auto row = std::ranges::find(rows_, *cursor_, &Row::item);
  return row == rows_.end() ? 0 : static_cast<int>(row - rows_.begin());
}

void SourceList::move_by_rows(int rows) {
  if (rows_.empty()) return cursor_.reset();
  cursor_ = rows_[std::clamp(cursor_row() + rows, 0, static_cast<int>(rows_.size()) - 1)].item;
}

const std::optional<Selectable>& SourceList::choose() {
  move_by_rows(0);
  return cursor_;
}

std::string SourceList::summary(std::size_t selected, bool shows_keys) const {
  std::vector<std::string> parts;
  if (std::ssize(rows_) > page_rows_)
    parts.push_back(fmt::format("{}-{} of {}", top_row_ + 1, top_row_ + page_rows_, rows_.size()));
  if (const std::size_t off = prepared_->scene.sources.size() - selected; off > 0)
    parts.push_back(fmt::format("{} off", off));
  if (shows_keys) parts.emplace_back("s: solo, m: mute, c: clear, up and down: choose");
  return fmt::format("{}", fmt::join(parts, "; "));
}

std::vector<std::string> SourceList::lines(const scene::Selection& selection,
                                           std::span<const int> selected, TextArea area,
                                           bool shows_keys) {
  find_rows(selection);
  if (area.lines < 1) return {};
  // The headings take two lines: the summary, and the columns' names.
  const bool has_headings = area.lines >= 5;
  const auto count = static_cast<int>(rows_.size());
  const int cursor = cursor_row();
  page_rows_ = area.lines - (has_headings ? 2 : 0);
  // The list scrolls just enough to show the cursor, and never past its last row.
  top_row_ = std::clamp(top_row_, cursor - page_rows_ + 1, cursor);
  top_row_ = std::clamp(top_row_, 0, std::max(0, count - page_rows_));

  std::vector<std::string> lines;
  if (has_headings) {
    lines.push_back(summary(selected.size(), shows_keys).substr(0, area.columns));
    lines.push_back(laid_out({"", "level", "distance", "direction", "name"}, area.columns));
  }
  for (int row = top_row_; row < std::min(count, top_row_ + page_rows_); ++row) {
    const auto& [item, index] = rows_[row];
    Cells cells{.marks = "", .level = "bus", .name = '[' + item.name + ']'};
    if (item.kind == Selectable::Kind::source) {
      const auto& [heard, time] = last_heard_[index];
      cells = source_cells(prepared_->scene.sources[index], heard, time == now_,
                           std::ranges::binary_search(selected, index));
    }
    cells.marks = {shows_keys && row == cursor ? '>' : ' ', selection.solo.has(item) ? 'S' : ' ',
                   selection.mute.has(item) ? 'M' : ' '};
    lines.push_back(laid_out(cells, area.columns));
  }
  return lines;
}

}  // namespace earshot::cli
