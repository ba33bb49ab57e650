#include "text/escape.h"

#include <fmt/core.h>

#include "text/encoding.h"

namespace earshot::text {
namespace {

bool is_control(char letter) { return static_cast<unsigned char>(letter) < 0x20 || letter == 0x7F; }

}  // namespace

std::string printable(std::string_view text) {
  std::string result;
  for (const char letter : text) {
    result += is_control(letter) ? fmt::format("\\x{:02x}", int{letter}) : std::string(1, letter);
  }
  return result;
}

std::string backticked(std::string_view text) {
  constexpr std::size_t kLongest = 120;
  if (text.size() <= kLongest) return '`' + printable(text) + '`';
  std::size_t end = kLongest;
  while (end > 0 && (text[end] & 0xC0) == 0x80) --end;  // not inside a UTF-8 character
  return '`' + printable(text.substr(0, end)) + "...`";
}

std::string csv_cell(std::string_view text) {
  std::string cell(text);
  if (cell.find_first_of("=+-@\t\r") == 0) cell.insert(0, "'");
  if (cell.find_first_of(",;\"\t\r\n") == std::string::npos) return cell;
  std::string quoted = "\"";
  for (const char letter : cell) quoted.append(letter == '"' ? 2 : 1, letter);
  return quoted + '"';
}

std::string json_string(std::string_view text) {
  std::string result = "\"";
  for (const char letter : as_utf8(text)) {
    if (is_control(letter) || letter == '<') {
      result += fmt::format("\\u{:04x}", int{letter});
    } else {
      if (letter == '"' || letter == '\\') result += '\\';
      result += letter;
    }
  }
  return result + '"';
}

std::string markup(std::string_view text) {
  std::string result;
  for (const char letter : as_utf8(text)) {
    if (std::string_view("&<>\"'\n").find(letter) != std::string_view::npos) {
      result += fmt::format("&#{};", int{letter});
    } else {
      result += printable({&letter, 1});  // XML has no way to hold a control character
    }
    // Nor the two non-characters, which become the replacement character.
    if (result.ends_with("\xEF\xBF\xBE") || result.ends_with("\xEF\xBF\xBF"))
      result.back() = '\xBD';
  }
  return result;
}

std::string base64(std::string_view bytes) {
  constexpr std::string_view kDigits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string result;
  for (std::size_t at = 0; at < bytes.size(); at += 3) {
    const std::string_view group = bytes.substr(at, 3);
    unsigned bits = 0;
    for (std::size_t i = 0; i < group.size(); ++i) bits |= (group[i] & 0xFFU) << (16 - 8 * i);
    for (std::size_t i = 0; i < 4; ++i)
      result += i <= group.size() ? kDigits[bits >> (18 - 6 * i) & 63] : '=';
  }
  return result;
}

}  // namespace earshot::text
