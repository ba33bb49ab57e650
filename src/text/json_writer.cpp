#include "text/json_writer.h"

#include <fmt/compile.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "text/escape.h"

namespace earshot::text {

JsonWriter& JsonWriter::value(std::string_view words) {
  static constexpr auto kIsPlain = [] {
    std::array<bool, 256> table{};
    for (int byte = 0; byte < 128; ++byte) table[byte] = is_plain(static_cast<char>(byte));
    return table;
  }();
  // Most strings need no escape, so the bytes are copied as they are checked. The copy counts only
  // from `end_item` on, so `raw` can overwrite it with the escaped form.
  char* out = begin_item(words.size() + 2);
  *out++ = '"';
  bool is_all_plain = true;
  for (const char letter : words) {
    is_all_plain &= kIsPlain[static_cast<unsigned char>(letter)];
    *out++ = letter;
  }
  if (!is_all_plain) return raw(json_string(words));
  *out++ = '"';
  return end_item(out);
}

JsonWriter& JsonWriter::raw(std::string_view json) {
  return end_item(std::ranges::copy(json, begin_item(json.size())).out);
}

JsonWriter& JsonWriter::value(double number) {
  if (!std::isfinite(number)) return null();
  return end_item(fmt::format_to(begin_item(kNumberBytes), FMT_COMPILE("{}"), number));
}

JsonWriter& JsonWriter::value(float number) {
  if (!std::isfinite(number)) return null();
  return end_item(fmt::format_to(begin_item(kNumberBytes), FMT_COMPILE("{}"), number));
}

JsonWriter& JsonWriter::fixed(double number, int decimals) {
  return std::isfinite(number) ? raw(fmt::format("{:.{}f}", number, decimals)) : null();
}

JsonWriter& JsonWriter::significant(double number, int digits) {
  if (!std::isfinite(number)) return null();
  const std::size_t most_bytes = kNumberBytes + digits;
  char* out = begin_item(most_bytes);
  return end_item(
      std::to_chars(out, out + most_bytes, number, std::chars_format::general, digits).ptr);
}

JsonWriter& JsonWriter::break_line() {
  if (needs_comma_) {
    *make_room(1) = ',';
    ++size_;
  }
  return end_line();
}

JsonWriter& JsonWriter::end_line() {
  *make_room(1) = '\n';
  ++size_;
  needs_comma_ = false;
  return *this;
}

}  // namespace earshot::text
