#pragma once

#include <concepts>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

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

  explicit JsonWriter(Style style) : is_spaced_(style == Style::spaced) {}

  JsonWriter& begin_object() { return begin('{', '}'); }
  JsonWriter& begin_array() { return begin('[', ']'); }

  /// Closes the innermost object or array that is open.
  JsonWriter& end();

  /// Begins a member of an object. The member's value must follow.
  JsonWriter& key(std::string_view name);

  template <class Value>
  JsonWriter& member(std::string_view name, const Value& content) {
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
  std::string closing_brackets_;  ///< of the open objects and arrays, the innermost last
  bool is_spaced_;
  bool needs_comma_ = false;
};

}  // namespace earshot::text
