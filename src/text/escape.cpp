#include "text/escape.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

#include "text/encoding.h"

namespace earshot::text {
namespace {

bool is_control(char letter) { return static_cast<unsigned char>(letter) < 0x20 || letter == 0x7F; }

struct Character {
  char32_t code;
  std::size_t size;  ///< in bytes
};

/// Decodes the first UTF-8 character. A byte that begins no valid character is read as Latin-1, as
/// an 8-bit terminal would read it.
Character first_character(std::string_view text) {
  // The lowest codes that need 2, 3 and 4 bytes.
  constexpr std::array<char32_t, 3> kLeastCode{0x80, 0x800, 0x10000};
  const auto lead = static_cast<unsigned char>(text.front());
  const auto size = static_cast<std::size_t>(std::countl_one(lead));
  if (size < 2 || size > 4 || size > text.size()) return {lead, 1};
  char32_t code = lead & (0x7FU >> size);
  for (const char byte : text.substr(1, size - 1)) {
    if ((byte & 0xC0) != 0x80) return {lead, 1};
    code = code << 6 | (byte & 0x3FU);
  }
  // UTF-8 forbids writing a code with more bytes than it needs.
  return code < kLeastCode[size - 2] ? Character{lead, 1} : Character{code, size};
}

/// Whether a character beyond ASCII changes how the text around it is shown. The joiners U+200C and
/// U+200D do not count, because words and emoji are spelled with them.
bool is_display_control(char32_t code) {
  constexpr auto kRanges = std::to_array<std::pair<char32_t, char32_t>>({
      {0x0080, 0x009F},  // C1 controls
      {0x061C, 0x061C},  // Arabic letter mark
      {0x200E, 0x200F},  // direction marks
      {0x2028, 0x202E},  // line and paragraph separators, embeddings, overrides
      {0x2066, 0x206F},  // isolates, and switches for mirroring and shaping
      {0xFFF9, 0xFFFB},  // annotations, which hide what they enclose
  });
  return std::ranges::any_of(
      kRanges, [code](const auto& range) { return code >= range.first && code <= range.second; });
}

template <class Spell>
std::string escape_display_controls(std::string_view text, const Spell& spell) {
  std::string result;
  while (!text.empty()) {
    const auto [code, size] = first_character(text);
    if (is_display_control(code)) {
      result += spell(static_cast<unsigned>(code));
    } else {
      result += text.substr(0, size);
    }
    text.remove_prefix(size);
  }
  return result;
}

}  // namespace

std::string printable(std::string_view text) {
  if (std::ranges::none_of(text, is_control)) return std::string(text);
  std::string result;
  for (const char letter : text) {
    result += is_control(letter) ? fmt::format("\\x{:02x}", int{letter}) : std::string(1, letter);
  }
  return result;
}

std::string inert(std::string_view text) {
  return escape_display_controls(text,
                                 [](unsigned code) { return fmt::format("\\u{:04x}", code); });
}

std::string backticked(std::string_view text) {
  constexpr std::size_t kLongest = 120;
  if (text.size() <= kLongest) return '`' + inert(printable(text)) + '`';
  std::size_t end = kLongest;
  while (end > 0 && (text[end] & 0xC0) == 0x80) --end;  // not inside a UTF-8 character
  return '`' + inert(printable(text.substr(0, end))) + "...`";
}

std::string csv_cell(std::string_view text) {
  std::string cell(text);
  // A spreadsheet takes a cell that begins with one of these as a formula.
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
    // XML cannot hold U+FFFE or U+FFFF either, so they become the replacement character U+FFFD.
    if (result.ends_with("\xEF\xBF\xBE") || result.ends_with("\xEF\xBF\xBF"))
      result.back() = '\xBD';
  }
  return escape_display_controls(result, [](unsigned code) { return fmt::format("&#{};", code); });
}

std::string html(std::string_view text) { return markup(inert(as_utf8(text))); }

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
