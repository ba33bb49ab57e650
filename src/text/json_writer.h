#pragma once

#include <algorithm>
#include <charconv>
#include <cmath>
#include <concepts>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace earshot::text {

/// Builds JSON text from front to back, and takes care of quotes, commas, brackets and numbers.
///
///     JsonWriter json(JsonWriter::Style::spaced);
///     json.begin_object().member("rate", 48000).key("peak").fixed(-3.0, 1).end();
///     json.text();  // {"rate": 48000, "peak": -3.0}
///
/// Scripts read Earshot's JSON and saved files are compared byte for byte, so the caller chooses
/// the spacing and the form of each number, which a library's serialiser does not allow. Numbers
/// never depend on the locale. JSON has no NaN and no infinity, so those are written as `null`.
class JsonWriter {
 public:
  enum class Style {
    compact,  ///< {"a":1,"b":[2,3]}
    spaced,   ///< {"a": 1, "b": [2, 3]}
  };

  /// A member's name. Most are literals, and the compiler then finds out whether they need escapes.
  struct Key {
    // NOLINTBEGIN(google-explicit-constructor): a key is written as a plain string
    template <std::size_t Size>
    consteval Key(const char (&literal)[Size])
        : name(literal), is_known_plain(std::ranges::all_of(name, is_plain)) {}
    Key(std::string_view words) : name(words) {}
    Key(const std::string& words) : name(words) {}
    // NOLINTEND(google-explicit-constructor)

    std::string_view name;
    bool is_known_plain = false;
  };

  explicit JsonWriter(Style style) : is_spaced_(style == Style::spaced) {}

  JsonWriter& begin_object() { return begin('{', '}'); }
  JsonWriter& begin_array() { return begin('[', ']'); }

  /// Closes the innermost object or array that is open.
  JsonWriter& end();

  /// Begins a member of an object. The member's value must follow.
  JsonWriter& key(Key key);

  template <class Value>
  JsonWriter& member(Key name, const Value& content) {
    return key(name).value(content);
  }

  /// A string, escaped so that it is also safe inside an HTML script element. Text that is not
  /// UTF-8, as a file's name may be, is read as Latin-1.
  JsonWriter& value(std::string_view words);
  JsonWriter& value(const char* words) { return value(std::string_view(words)); }

  /// A whole number, or `true` or `false`.
  template <std::integral Integer>
  JsonWriter& value(Integer number) {
    if constexpr (std::same_as<Integer, bool>) {
      return raw(number ? "true" : "false");
    } else if constexpr (std::signed_integral<Integer>) {
      return integer(std::int64_t{number});
    } else {
      return integer(std::uint64_t{number});
    }
  }

  /// The fewest digits that read back as the same number. Only sizes below 0.0001, or from 1e16
  /// up, get an exponent.
  JsonWriter& value(double number);
  JsonWriter& value(float number);

  template <class Value>
  JsonWriter& value(const std::optional<Value>& content) {
    return content ? value(*content) : null();
  }

  /// An array of all the items of a range.
  template <class Range>
  JsonWriter& array(const Range& items) {
    begin_array();
    for (const auto& item : items) value(item);
    return end();
  }

  JsonWriter& null() { return raw("null"); }

  /// The fewest characters that read back as the same bits: 100000 is `1e+05`. Negative zero is
  /// `-0.0`, because parsers read `-0` as an integer and lose its sign.
  JsonWriter& exact(double number);
  JsonWriter& exact(float number);

  /// Rounded to `decimals` places, as by printf's `%.2f`.
  JsonWriter& fixed(double number, int decimals);

  /// Rounded to `digits` significant digits, as by printf's `%.6g`.
  JsonWriter& significant(double number, int digits);

  /// A whole value that is JSON already, such as the text of another writer.
  JsonWriter& raw(std::string_view json);

  /// Inside an array or object: puts the next item on a new line.
  JsonWriter& break_line();

  /// After a whole document: ends its line. Another document may follow, as in JSON Lines.
  JsonWriter& end_line();

  [[nodiscard]] std::string text() const { return std::string(view()); }

  /// The text without a copy. It is valid until the next write.
  [[nodiscard]] std::string_view view() const { return {buffer_.data(), size_}; }

  /// Drops the text so far, for a caller that has stored it. What is open stays open.
  void clear() { size_ = 0; }

 private:
  /// Room for any integer, and for any double in its shortest form.
  static constexpr std::size_t kNumberBytes = 32;

  /// Whether a byte is ASCII that a string holds without an escape.
  static constexpr bool is_plain(char byte) {
    return byte >= ' ' && byte <= '~' && byte != '"' && byte != '\\' && byte != '<';
  }

  JsonWriter& begin(char opening, char closing);
  JsonWriter& integer(std::int64_t number);
  JsonWriter& integer(std::uint64_t number);
  template <class Number>
  JsonWriter& shortest(Number number);
  char* make_room(std::size_t bytes);
  char* begin_item(std::size_t most_bytes);
  JsonWriter& end_item(const char* after);

  /// Only the first `size_` bytes are text. Writing into spare bytes is faster than appending.
  std::string buffer_;
  std::size_t size_ = 0;
  std::vector<char> closing_brackets_;  ///< of the open objects and arrays, the innermost last
  bool is_spaced_;
  bool needs_comma_ = false;
};

// What follows is inline because a take, which is a recording of an OpenAL program's calls, has
// millions of short lines.

/// Returns the end of the text, after which `bytes` may be written.
inline char* JsonWriter::make_room(std::size_t bytes) {
  if (size_ + bytes > buffer_.size()) buffer_.resize(2 * (size_ + bytes));
  return buffer_.data() + size_;
}

/// Writes a comma if one is due, and returns the place for a key or value of up to `most_bytes`.
/// Nothing counts as written until end_item().
inline char* JsonWriter::begin_item(std::size_t most_bytes) {
  char* out = make_room(most_bytes + 2);  // with a comma and a space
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

inline JsonWriter& JsonWriter::begin(char opening, char closing) {
  char* out = begin_item(1);
  *out++ = opening;
  end_item(out);
  closing_brackets_.push_back(closing);
  needs_comma_ = false;
  return *this;
}

inline JsonWriter& JsonWriter::end() {
  char* out = make_room(1);
  *out++ = closing_brackets_.back();
  closing_brackets_.pop_back();
  return end_item(out);
}

inline JsonWriter& JsonWriter::key(Key key) {
  char* out = nullptr;
  if (key.is_known_plain) {
    out = begin_item(key.name.size() + 4);  // with two quotes, a colon and a space
    *out++ = '"';
    out = std::copy_n(key.name.data(), key.name.size(), out);
    *out++ = '"';
  } else {
    out = value(key.name).make_room(2);
  }
  out[0] = ':';
  out[1] = ' ';
  end_item(out + (is_spaced_ ? 2 : 1));
  needs_comma_ = false;
  return *this;
}

template <class Number>
inline JsonWriter& JsonWriter::shortest(Number number) {
  if constexpr (std::floating_point<Number>) {
    if (!std::isfinite(number)) return null();
    if (number == 0 && std::signbit(number)) return raw("-0.0");
  }
  char* out = begin_item(kNumberBytes);
  return end_item(std::to_chars(out, out + kNumberBytes, number).ptr);
}

inline JsonWriter& JsonWriter::integer(std::int64_t number) { return shortest(number); }
inline JsonWriter& JsonWriter::integer(std::uint64_t number) { return shortest(number); }
inline JsonWriter& JsonWriter::exact(double number) { return shortest(number); }
inline JsonWriter& JsonWriter::exact(float number) { return shortest(number); }

}  // namespace earshot::text
