#include "tracks/csv_header.h"

#include <fmt/format.h>

#include <algorithm>

#include "text/errors.h"
#include "text/escape.h"
#include "text/words.h"

namespace earshot::tracks {
namespace {

using Words = std::vector<std::string>;

/// Whether `word` is among `choices`, which have spaces between them.
bool is_among(std::string_view word, std::string_view choices) {
  return fmt::format(" {} ", choices).find(fmt::format(" {} ", word)) != std::string::npos;
}

bool has_any(const Words& words, std::string_view choices) {
  return std::ranges::any_of(words, [&](const auto& word) { return is_among(word, choices); });
}

/// Finer than words_of: "headRotX2" gives "head", "rot" and "x". Empty if there are no letters.
Words tokens_of(std::string_view heading) {
  std::string spaced;
  char last = ' ';
  for (const char letter : heading) {
    const bool is_upper = letter >= 'A' && letter <= 'Z';
    const bool is_letter = is_upper || (letter >= 'a' && letter <= 'z') || (letter & 0x80) != 0;
    if (is_upper && last >= 'a' && last <= 'z' && !(last == 'd' && letter == 'B')) spaced += ' ';
    spaced += last = is_letter ? letter : ' ';
  }
  Words tokens = words_of(spaced);
  std::erase(tokens, "");
  return tokens;
}

constexpr std::string_view kTimeNames = "time t seconds sec timestamp";
constexpr std::string_view kOtherTimeUnits =
    "ms msec millis millisecond milliseconds us \u00b5s \u03bcs usec micros microseconds ns nsec "
    "nanoseconds min mins minutes h hr hours frames samples ticks";

bool names_time(const Words& tokens) {
  return has_any(tokens, kTimeNames) || has_any(tokens, "s secs times stamp elapsed") ||
         (!tokens.empty() && is_among(tokens.back(), kOtherTimeUnits));
}

/// What a heading names that is no length: "an angle", "a rotation" or "a quaternion"; or empty.
/// An elevation may be a height, so it does not count.
std::string_view kind_of_turn(std::string_view heading) {
  const Words tokens = tokens_of(heading);
  const auto has_with_axis = [&](std::string_view stems) {
    return std::ranges::any_of(tokens, [&](std::string_view token) {
      return is_among(token.substr(token.size() - 1), "w x y z") &&
             is_among(token.substr(0, token.size() - 1), stems);
    });
  };
  constexpr std::string_view kQuaternions = "q quat quaternion";
  constexpr std::string_view kRotations = "rot rotation rotations euler ang angle angles gyro";
  if (has_any(tokens, kQuaternions) || has_with_axis(kQuaternions)) return "a quaternion";
  if (has_any(tokens, kRotations) || has_with_axis(kRotations) || has_with_axis("r"))
    return "a rotation";
  // With an axis, these are the parts of a direction.
  const bool is_bearing = has_any(tokens, "heading bearing") && !has_any(tokens, "x y z");
  const bool is_angle =
      has_any(tokens,
              "az azi azim azimuth yaw pitch roll pan tilt theta phi psi alpha beta gamma "
              "\u03b8 \u03c6 inclination zenith lat latitude lon lng longitude deg degree degrees "
              "rad radian radians");
  return is_bearing || is_angle || heading.find("\u00b0") != std::string_view::npos ? "an angle"
                                                                                    : "";
}

/// Whether a heading, though it may not be exact, plainly means the column's usual content.
bool fits(std::string_view heading, int role, const ValueShape& shape) {
  Words tokens = tokens_of(heading);
  if (role == 0) return tokens.empty() || names_time(tokens);
  if (role_of(heading, shape) == role) return true;
  std::erase_if(tokens,
                [](const auto& token) { return is_among(token, "m deg degrees db \u00b0"); });
  const std::string joined = fmt::format("{}", fmt::join(tokens, "_"));
  if (!shape.is_vector)
    return joined.ends_with(shape.name) || (joined.size() >= 2 && shape.name.starts_with(joined));
  if (!joined.ends_with("xyz"[role - 1])) return false;
  const std::string stem = words_of(joined.substr(0, joined.size() - 1)).front();
  return shape.name.starts_with(stem) ||
         (shape.name == "position" && is_among(stem, "t loc location translation"));
}

/// One row's cells over the columns that are used.
class Headings {
 public:
  Headings(const HeaderRow& row, const Columns& columns, const ValueShape& shape)
      : row_(row), columns_(columns), shape_(shape), width_(shape.is_vector ? 4 : 2) {}

  /// Whether the row is surely headings, and no title.
  [[nodiscard]] bool is_sure(bool is_last) const {
    if (!covers_values()) return false;
    const Words time = tokens_of(at(0));
    if (row_.may_be_prose) return names_time(time);
    return is_last || time.empty() || names_time(time);
  }

  [[nodiscard]] bool covers_values() const {
    if (std::ssize(row_.cells) <= *std::max_element(columns_.begin(), columns_.begin() + width_))
      return false;
    return !at(1).empty() || !at(width_ - 1).empty();
  }

  [[nodiscard]] bool all_fit() const {
    for (int role = 0; role < width_; ++role) {
      if (!fits(at(role), role, shape_)) return false;
    }
    return true;
  }

  void refuse_other_contents(const CsvOptions& options) const {
    if (!options.has_time_unit()) refuse_other_time_unit(at(0), fmt::format("row {}: ", row_.line));
    for (int role = 1; role < width_; ++role) {
      const std::string column = describe_column(row_.cells, columns_[role]);
      if (const std::string_view kind = kind_of_turn(at(role)); shape_.is_vector && !kind.empty()) {
        fail(fmt::format(
            "{}, names {}, which does not fit time,x,y,z; {}", column, kind,
            kind == "a quaternion" ? kQuaternionAdvice
            : kind == "an angle"
                ? R"(for angles round the origin, add "columns": {"time": 1, "azimuth": 2, "elevation": 3, "distance": 4})"
                : R"(give each angle its own track, with "columns": {"time": 1, "value": 2})"));
      }
      if (!shape_.name.ends_with("distance") && !options.scale &&
          has_any(tokens_of(at(role)), "rad radian radians"))
        fail(in_radians(column, false));
    }
  }

  [[nodiscard]] std::string doubt() const {
    Cells quoted;
    for (int role = 0; role < width_; ++role) quoted.push_back(text::backticked(at(role)));
    return fmt::format(
        "row {}: the header is not understood, so {} are taken as {}; if that is right, give the "
        "columns those names",
        row_.line, fmt::join(quoted, ", "), layout_of(shape_));
  }

 private:
  [[nodiscard]] std::string_view at(int role) const {
    return columns_[role] >= 0 ? row_.cells[columns_[role]] : std::string_view();
  }

  [[noreturn]] void fail(const std::string& cause) const {
    throw InputError(fmt::format("row {}: {}", row_.line, cause));
  }

  const HeaderRow& row_;
  const Columns& columns_;
  const ValueShape& shape_;
  int width_;
};

}  // namespace

std::string_view layout_of(const ValueShape& shape) {
  if (shape.along != "time") return "distance,gain";
  return shape.is_vector ? "time,x,y,z" : "time,value";
}

std::string columns_key(const ValueShape& shape, int time, int first) {
  const std::string values =
      shape.is_vector ? fmt::format(R"("x": {}, "y": {}, "z": {})", first + 1, first + 2, first + 3)
                      : fmt::format(R"("value": {})", first + 1);
  return fmt::format(R"("columns": {{"time": {}, {}}})", std::max(time, 0) + 1, values);
}

std::string in_radians(const std::string& column, bool is_polar) {
  return fmt::format(R"({}, is in radians; {} "scale": 57.29578)", column,
                     is_polar ? "give each angle its own track, with" : "add");
}

void refuse_other_time_unit(std::string_view heading, std::string_view prefix) {
  const Words tokens = tokens_of(heading);
  if (tokens.empty() || (!is_among(tokens.back(), kOtherTimeUnits) && tokens != Words{"frame"}))
    return;
  const std::string& unit = tokens.back();
  const std::string_view key =
      is_among(unit, "ms msec millis millisecond milliseconds") ? R"(add "time_unit": "ms")"
      : is_among(unit, "ns nsec nanoseconds")                   ? R"(add "time_unit": "ns")"
      : is_among(unit, "frame frames samples ticks")
          ? R"(add their "rate" a second, as in "rate": 100)"
      : is_among(unit, "min mins minutes h hr hours") ? "convert it to seconds"
                                                      : R"(add "time_unit": "us")";
  throw InputError(fmt::format("{}the header gives time in {}; {}", prefix,
                               unit == "frame" ? "frames" : unit, key));
}

std::string describe_column(const Cells& header, int column) {
  return fmt::format("column {}, {}", column + 1, text::backticked(header[column]));
}

std::vector<std::string> words_of(std::string_view heading) {
  Words words(1);
  for (const char letter : text::lowercase(heading)) {
    const bool in_word = std::string_view(" _-./#()[]").find(letter) == std::string_view::npos;
    if (in_word) words.back() += letter;
    if (!in_word && !words.back().empty()) words.emplace_back();
  }
  if (words.size() > 1 && words.back().empty()) words.pop_back();
  return words;
}

int role_of(std::string_view heading, const ValueShape& shape) {
  const Words words = words_of(heading);
  if (shape.along == "time" ? is_among(words.front(), kTimeNames) : words.front() == shape.along)
    return 0;
  if (shape.along != "time" && words.front() == shape.name) return 1;
  if (!shape.is_vector) return words == words_of(shape.name) || words.front() == "value" ? 1 : -1;
  const bool prefixed =
      words.size() > 1 && words.front().size() >= 3 && shape.name.starts_with(words.front());
  const std::string& axis = words[prefixed ? 1 : 0];
  return is_among(axis, "x y z") ? 1 + (axis[0] - 'x') : -1;
}

bool names_objects(std::string_view heading) {
  constexpr std::string_view kObjects =
      "id uid uuid name body rigidbody object obj marker track tracker source src agent subject "
      "entity actor player person pedestrian ped vehicle drone target tag device sensor child";
  Words tokens = tokens_of(heading);
  // `frame_id` and `row id` count something else.
  if (has_any(tokens, "child")) std::erase(tokens, "frame");
  std::erase_if(tokens, [](const auto& token) {
    return is_among(token, "rigid index idx no nr num number");
  });
  return !tokens.empty() && std::ranges::all_of(tokens, [&](std::string_view token) {
    if (token.size() > 4 && token.ends_with("name")) token.remove_suffix(4);
    if (token.size() > 4 && token.ends_with("id")) token.remove_suffix(2);
    return is_among(token, kObjects);
  });
}

std::optional<std::string> check_headings(const std::vector<HeaderRow>& rows,
                                          const Columns& columns, const ValueShape& shape,
                                          const CsvOptions& options) {
  std::optional<std::string> doubt;
  bool understood = false;
  for (const HeaderRow& row : rows) {
    const Headings headings(row, columns, shape);
    const bool is_last = std::all_of(&row + 1, rows.data() + rows.size(),
                                     [](const HeaderRow& later) { return later.is_comment; });
    if (headings.is_sure(is_last)) {
      headings.refuse_other_contents(options);
    } else if (row.is_comment || !is_last || !headings.covers_values()) {
      continue;
    }
    understood = understood || headings.all_fit();
    if (!doubt) doubt = headings.doubt();
  }
  return understood ? std::nullopt : doubt;
}

}  // namespace earshot::tracks
