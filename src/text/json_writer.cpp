#include "text/json_writer.h"

#include <fmt/compile.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "text/escape.h"

namespace earshot::text {
namespace {

/// Room for any integer, and for any double in its shortest form.
constexpr std::size_t kNumberBytes = 32;

/// For each byte, whether it is ASCII that json_string() leaves as it is.
constexpr auto kIsPlain = [] {
  std::array<bool, 256> is_plain{};
  for (int byte = ' '; byte <= '~'; ++byte)
    is_plain[byte] = byte != '"' && byte != '\\' && byte != '<';
  return is_plain;
}();

}  // namespace

/// Returns the end of the text, after which `bytes` may be written.
inline char* JsonWriter::make_room(std::size_t bytes) {
  if (size_ + bytes > buffer_.size()) buffer_.resize(2 * (size_ + bytes));
  return buffer_.data() + size_;
}

/// Writes a comma if one is due, and returns the place for a key or value of up to `most_bytes`.
/// Nothing counts as written until end_item().
inline char* JsonWriter::begin_item(std::size_t most_bytes) {
  char* out = make_room(most_bytes + 2);
  if (needs_comma_) {
    *out++ = ',';
    if (is_spaced_) *out++ = ' ';
  }
  return out;
}

inline JsonWriter& JsonWriter::end_item(const char* after) {
  size_ = after - buffer_.data();
  needs_comma_ = true;
  return *this;
}

JsonWriter& JsonWriter::begin(char opening, char closing) {
  char* out = begin_item(1);
  *out++ = opening;
  end_item(out);
  closing_brackets_.push_back(closing);
  needs_comma_ = false;
  return *this;
}

JsonWriter& JsonWriter::end() {
  char* out = make_room(1);
  *out++ = closing_brackets_.back();
  closing_brackets_.pop_back();
  return end_item(out);
}

JsonWriter& JsonWriter::key(std::string_view name) {
  value(name);
  char* out = make_room(2);
  out[0] = ':';
  out[1] = ' ';
  size_ += is_spaced_ ? 2 : 1;
  needs_comma_ = false;
  return *this;
}

JsonWriter& JsonWriter::value(std::string_view words) {
  char* out = begin_item(words.size() + 2);
  *out++ = '"';
  for (const char letter : words) {
    if (!kIsPlain[static_cast<unsigned char>(letter)]) return raw(json_string(words));
    *out++ = letter;
  }
  *out++ = '"';
  return end_item(out);
}

JsonWriter& JsonWriter::raw(std::string_view json) {
  return end_item(std::ranges::copy(json, begin_item(json.size())).out);
}

template <class Number>
JsonWriter& JsonWriter::shortest(Number number) {
  if constexpr (std::floating_point<Number>) {
    if (!std::isfinite(number)) return null();
    if (number == 0 && std::signbit(number)) return raw("-0.0");
  }
  char* out = begin_item(kNumberBytes);
  return end_item(std::to_chars(out, out + kNumberBytes, number).ptr);
}

JsonWriter& JsonWriter::integer(std::int64_t number) { return shortest(number); }
JsonWriter& JsonWriter::integer(std::uint64_t number) { return shortest(number); }
JsonWriter& JsonWriter::exact(double number) { return shortest(number); }
JsonWriter& JsonWriter::exact(float number) { return shortest(number); }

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
