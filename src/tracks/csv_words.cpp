#include "tracks/csv_words.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "text/words.h"

namespace earshot::tracks {
namespace {

constexpr std::string_view kTimeNames = "time t seconds sec timestamp";
constexpr std::string_view kOtherTimeUnits =
    "ms msec millis millisecond milliseconds us \u00b5s \u03bcs usec micros microseconds ns nsec "
    "nanoseconds min mins minutes h hr hours frames samples ticks";

bool has_any(const Words& words, std::string_view choices) {
  return std::ranges::any_of(words, [&](const auto& word) { return is_among(word, choices); });
}

}  // namespace

Words words_of(std::string_view heading) {
  Words words(1);
  for (const char letter : text::lowercase(heading)) {
    const bool in_word = std::string_view(" _-./#()[]").find(letter) == std::string_view::npos;
    if (in_word) words.back() += letter;
    if (!in_word && !words.back().empty()) words.emplace_back();
  }
  if (words.size() > 1 && words.back().empty()) words.pop_back();
  return words;
}

Words tokens_of(std::string_view heading) {
  std::string spaced;
  char last = ' ';
  for (const char letter : heading) {
    const bool is_upper = letter >= 'A' && letter <= 'Z';
    const bool is_letter = is_upper || (letter >= 'a' && letter <= 'z') || (letter & 0x80) != 0;
    // A capital after a small letter starts a new word, except in "dB".
    if (is_upper && last >= 'a' && last <= 'z' && !(last == 'd' && letter == 'B')) spaced += ' ';
    spaced += last = is_letter ? letter : ' ';
  }
  Words tokens = words_of(spaced);
  std::erase(tokens, "");
  return tokens;
}

bool is_among(std::string_view word, std::string_view choices) {
  return fmt::format(" {} ", choices).find(fmt::format(" {} ", word)) != std::string::npos;
}

bool mentions(std::string_view heading, std::string_view choices) {
  return has_any(tokens_of(heading), choices);
}

std::string unit_of(std::string_view heading) {
  const Words tokens = tokens_of(heading);
  return tokens.empty() ? "" : tokens.back();
}

std::string other_time_unit(std::string_view heading) {
  if (tokens_of(heading) == Words{"frame"}) return "frames";
  const std::string unit = unit_of(heading);
  return is_among(unit, kOtherTimeUnits) ? unit : "";
}

bool is_unit(std::string_view cell) {
  return std::ranges::all_of(tokens_of(cell), [](const auto& token) {
    return is_among(token, kOtherTimeUnits) ||
           is_among(token, "s sec m mm cm km ft deg degrees \u00b0 rad radians db");
  });
}

int role_of(std::string_view heading, const ValueShape& shape) {
  const Words words = words_of(heading);
  if (shape.along == "time" ? is_among(words.front(), kTimeNames) : words.front() == shape.along)
    return 0;
  if (shape.along != "time" && words.front() == shape.name) return 1;
  if (!shape.is_vector) return words == words_of(shape.name) || words.front() == "value" ? 1 : -1;
  // The axis may follow the attribute's name or a short form of it, as in `pos_x`.
  const bool prefixed =
      words.size() > 1 && words.front().size() >= 3 && shape.name.starts_with(words.front());
  const std::string& axis = words[prefixed ? 1 : 0];
  return is_among(axis, "x y z") ? 1 + (axis[0] - 'x') : -1;
}

bool names_axis(std::string_view heading, const ValueShape& shape) {
  if (shape.is_curve()) return mentions(heading, "distance dist d range radius r m");
  return mentions(heading, kTimeNames) || mentions(heading, "s secs times stamp elapsed") ||
         !other_time_unit(heading).empty();
}

bool fits(std::string_view heading, int role, const ValueShape& shape) {
  Words tokens = tokens_of(heading);
  if (role == 0) return tokens.empty() || names_axis(heading, shape);
  if (role_of(heading, shape) == role) return true;
  if (shape.is_gain && has_any(tokens, "db dbfs") &&
      has_any(tokens, "attenuation loss level volume"))
    return true;
  std::erase_if(tokens,
                [](const auto& token) { return is_among(token, "m deg degrees db dbfs \u00b0"); });
  const std::string joined = fmt::format("{}", fmt::join(tokens, "_"));
  if (!shape.is_vector)
    return joined.ends_with(shape.name) || (joined.size() >= 2 && shape.name.starts_with(joined));
  // A vector's heading must end in its axis, and what comes before must suit the attribute.
  if (!joined.ends_with("xyz"[role - 1])) return false;
  const std::string stem = words_of(joined.substr(0, joined.size() - 1)).front();
  return shape.name.starts_with(stem) ||
         (shape.name == "position" && is_among(stem, "t loc location translation"));
}

std::string_view kind_of_rotation(std::string_view heading) {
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
  // Together with an axis, these words name a component of a direction vector, and not an angle.
  const bool is_bearing = has_any(tokens, "heading bearing") && !has_any(tokens, "x y z");
  const bool is_angle =
      has_any(tokens,
              "az azi azim azimuth yaw pitch roll pan tilt theta phi psi alpha beta gamma "
              "\u03b8 \u03c6 inclination zenith lat latitude lon lng longitude deg degree degrees "
              "rad radian radians");
  return is_bearing || is_angle || heading.find("\u00b0") != std::string_view::npos ? "an angle"
                                                                                    : "";
}

char axis_letter(std::string_view heading) {
  const Words tokens = tokens_of(heading);
  if (tokens.empty()) return 0;
  const std::string& word = is_among(tokens.front(), "w x y z") ? tokens.front() : tokens.back();
  return word.back() >= 'w' && word.back() <= 'z' ? word.back() : '\0';
}

bool names_objects(std::string_view heading) {
  constexpr std::string_view kObjects =
      "id uid uuid name body rigidbody object obj marker track tracker source src agent subject "
      "entity actor player person pedestrian ped vehicle drone target tag device sensor child";
  Words tokens = tokens_of(heading);
  // `frame_id` and `row id` do not identify objects, but `child_frame_id` does.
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

}  // namespace earshot::tracks
