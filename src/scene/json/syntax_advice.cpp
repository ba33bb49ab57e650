#include "scene/json/syntax_advice.h"

#include <fmt/format.h>

#include <algorithm>
#include <initializer_list>

#include "text/escape.h"

namespace earshot::scene {
namespace {

/// Empty if no fix is known.
std::string_view likely_fix(std::string_view complaint, std::string_view rest) {
  using Texts = std::initializer_list<std::string_view>;
  const auto says = [complaint](Texts parts) {
    return std::ranges::any_of(parts,
                               [&](auto part) { return complaint.find(part) != complaint.npos; });
  };
  const auto is_at = [rest](Texts starts) {
    return std::ranges::any_of(starts, [&](auto start) { return rest.starts_with(start); });
  };
  if (says({"unexpected end of input", "missing closing quote"}))
    return "a closing bracket or quote is missing";
  if (says({"after backslash", "must be followed by 4 hex"})) return "in a path, write / or \\\\";
  if (says({"invalid string"})) return "";
  if (is_at({"/*"})) return "this comment has no */ to end it";
  if (is_at({"#"})) return "a comment begins with //";
  if (is_at({"```"})) return "remove the ``` lines around the scene";
  if (is_at({"\xC2\xA0"})) return "this is a no-break space; type a plain one";
  if (is_at({"=", ":"}) || says({"expected ':'"})) return "a key is followed by one colon";
  if (is_at({"NaN", "Inf", "-Inf"})) return "a number cannot be NaN or Infinity";
  if (is_at({"True", "False", "None"})) return "write true, false or null";
  if (is_at({"]", "}", ","})) return "a value is missing, or the brackets do not pair up";
  const bool follows_value = says({"expected '}'", "expected ']'"});
  if (follows_value && is_at({"\"", "{", "["})) return "is a comma missing before this?";
  if (follows_value && says({"invalid literal"}))
    return "a value with a unit or with spaces goes in quotes, as in \"-6 dB\"";
  if (is_at({"+", ".", "-", "0"}) || says({"invalid number"}))
    return "write numbers as in 0.5, -3 or 1e-3, with commas between them";
  if (follows_value) return "is a comma missing before this?";
  return says({"invalid literal"}) ? "keys and text go in straight double quotes" : "";
}

}  // namespace

std::string describe_syntax_error(std::string_view complaint, std::string_view rest) {
  // The cause follows " - ", or else the "] " that ends the error's number. It is cut before the
  // parser's quotation of the input, and to 200 characters.
  const std::size_t dash = complaint.find(" - ");
  std::string_view cause =
      complaint.substr(dash != complaint.npos ? dash + 3 : complaint.find("] ") + 2);
  cause = cause.substr(0, std::min<std::size_t>(cause.find("; last read"), 200));
  const std::string_view fix = likely_fix(complaint, rest);
  return fmt::format("this is not valid JSON: {}{}{}", text::printable(cause),
                     fix.empty() ? "" : "; ", fix);
}

}  // namespace earshot::scene
