#include "scene/read/plain_call.h"

#include <charconv>
#include <cmath>
#include <cstring>
#include <optional>

#include "al/attributes.h"
#include "scene/json/json.h"
#include "text/words.h"

namespace earshot::scene {
namespace {

/// Each function takes something from the front of the line, and returns false if that is not
/// there.
class LineScanner {
 public:
  explicit LineScanner(std::string_view line) : rest_(line) {}

  [[nodiscard]] bool is_done() const { return rest_.empty(); }

  /// With a length that the compiler knows, the comparison needs no call.
  template <std::size_t kSize>
  bool skip(const char (&literal)[kSize]) {
    constexpr std::size_t kLength = kSize - 1;
    if (rest_.size() < kLength || std::memcmp(rest_.data(), literal, kLength) != 0) return false;
    rest_.remove_prefix(kLength);
    return true;
  }

  /// Takes lower-case letters, digits, dots and underscores, none of which JSON escapes.
  bool take_word(std::string_view& word) {
    word = take_while([](char letter) {
      return (letter >= 'a' && letter <= 'z') || text::is_digit(letter) || letter == '_' ||
             letter == '.';
    });
    return !word.empty();
  }

  bool take_frame(Frame& frame) {
    const std::string_view digits = take_while(text::is_digit);
    return (digits.size() == 1 || !digits.starts_with('0')) &&
           std::from_chars(digits.data(), digits.data() + digits.size(), frame).ec == std::errc();
  }

  /// Takes a number, and rounds it to a float.
  bool take_float(double& number) {
    const std::string_view spelling = number_spelling(rest_);
    rest_.remove_prefix(spelling.size());
    const std::optional<double> value = parse_plain_number(spelling);
    if (!value || std::abs(*value) > al::kAny) return false;
    number = static_cast<float>(*value);
    return true;
  }

 private:
  template <class Belongs>
  std::string_view take_while(const Belongs& belongs) {
    std::size_t size = 0;
    while (size < rest_.size() && belongs(rest_[size])) ++size;
    const std::string_view taken = rest_.substr(0, size);
    rest_.remove_prefix(size);
    return taken;
  }

  std::string_view rest_;
};

bool take_plain_value(LineScanner& line, PlainCall::Value& value) {
  if (!line.skip("\"") || !line.take_word(value.key) || !line.skip("\":")) return false;
  Vec3& numbers = value.numbers = {};
  value.is_vector = line.skip("[");
  if (!value.is_vector) return line.take_float(numbers.x);
  return line.take_float(numbers.x) && line.skip(",") && line.take_float(numbers.y) &&
         line.skip(",") && line.take_float(numbers.z) && line.skip("]");
}

}  // namespace

bool PlainCall::parse(std::string_view line) {
  LineScanner scanner(line);
  if (!scanner.skip(R"({"at":{"frame":)") || !scanner.take_frame(frame)) return false;
  source = {};
  const bool has_target = scanner.skip(R"(},"source":")")
                              ? scanner.take_word(source) && scanner.skip("\"")
                              : scanner.skip(R"(},"listener":true)");
  if (!has_target || !scanner.skip(R"(,"set":{)")) return false;
  for (count = 0; count < values.size() && take_plain_value(scanner, values[count]);) {
    ++count;
    if (!scanner.skip(",")) return scanner.skip("}}") && scanner.is_done();
  }
  return false;
}

}  // namespace earshot::scene
