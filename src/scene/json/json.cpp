// nlohmann::json's tree keeps no positions, no duplicate keys and no order of keys, and its parser
// takes most of the time to read a large scene. So the brackets and the plain values are read here.
// nlohmann::json decodes any other string or number, and says what is wrong with a faulty text.
#include "scene/json/json.h"

#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <iterator>
#include <nlohmann/json.hpp>
#include <tuple>
#include <utility>

#include "platform/parse_double.h"
#include "scene/diagnostics.h"
#include "scene/json/syntax_advice.h"
#include "scene/limits.h"
#include "text/escape.h"
#include "text/words.h"

namespace earshot::scene {
namespace {

using text::is_digit;

/// Whether a byte stands for itself in a string. Any other needs decoding or checking.
bool is_plain_in_string(unsigned char byte) {
  return byte >= ' ' && byte < 0x80 && byte != '"' && byte != '\\';
}

/// Builds the tree of a text. The null character after the text ends every loop over it.
class Parser {
 public:
  Parser(const std::string& text, std::pmr::memory_resource* memory)
      : memory_(memory), text_(text), at_(text.c_str()), line_start_(at_) {}

  Json parse() {
    skip("\xEF\xBB\xBF");  // a byte order mark
    Json root = next_token();
    read_value(root);
    if (next_letter() != '\0') fail_syntax();
    return root;
  }

 private:
  /// What has been read so far of an array or an object that is not yet closed. One of the two is
  /// empty. Collecting here lets the tree's vectors be allocated once, at their final size.
  struct Level {
    Json::Array items;
    Json::Object members;
  };

  /// Skips white space, and returns the letter after it.
  char next_letter() {
    for (; *at_ == ' ' || *at_ == '\n' || *at_ == '\t' || *at_ == '\r'; ++at_) {
      if (*at_ != '\n') continue;
      ++line_;
      line_start_ = at_ + 1;
    }
    return *at_;
  }

  /// An empty value, placed at the next token, or at the text's last letter if there is none.
  Json next_token() {
    const int width = next_letter() != '\0' ? 1 : 0;
    return {nullptr, line_, std::max(1, static_cast<int>(at_ - line_start_) + width)};
  }

  [[nodiscard]] std::string_view rest() const { return {at_, text_.data() + text_.size()}; }

  /// Skips `token` if it comes next, and returns whether it did.
  bool skip(std::string_view token) {
    if (!rest().starts_with(token)) return false;
    at_ += token.size();
    return true;
  }

  /// As `skip`, for a mark that may follow white space.
  bool skip_mark(char mark) {
    if (next_letter() != mark) return false;
    ++at_;
    return true;
  }

  void read_value(Json& json) {
    if (++values_ > kMaxJsonValues) {
      fail(fmt::format("more than the limit of {} values; put long tracks in CSV files",
                       kMaxJsonValues));
    }
    const char first = next_letter();
    if (first == '{') {
      read_items(json, &Level::members, '}');
    } else if (first == '[') {
      read_items(json, &Level::items, ']');
    } else if (first == '"') {
      json.value = read_string();
    } else if (first == '-' || is_digit(first)) {
      json.value = read_number();
    } else if (skip(first == 't' ? "true" : "false")) {
      json.value = first == 't';
    } else if (!skip("null")) {
      fail_syntax();
    }
  }

  /// Reads an array or an object, from its opening bracket to its `closing` one.
  template <class Items>
  void read_items(Json& json, Items Level::*kind, char closing) {
    if (depth_ >= kMaxNesting) {
      depth_ = 0;
      fail(fmt::format("brackets nest deeper than the limit of {}", kMaxNesting));
    }
    if (depth_ == std::ssize(levels_)) levels_.emplace_back();
    Items& items = levels_[depth_].*kind;
    ++at_;
    if (!skip_mark(closing)) {
      ++depth_;
      do {
        read_value(add_item(items));
      } while (skip_mark(','));
      if (!skip_mark(closing)) fail_syntax();
      --depth_;
    }
    json.value.emplace<Items>(std::make_move_iterator(items.begin()),
                              std::make_move_iterator(items.end()), memory_);
    items.clear();
  }

  Json& add_item(Json::Array& array) { return array.emplace_back(next_token()); }

  Json& add_item(Json::Object& object) {
    // The member is added first, so that an error in its key does not name the member before.
    object.push_back({"", next_token()});
    if (*at_ != '"') fail_syntax();
    object.back().key = read_string();
    if (!skip_mark(':')) fail_syntax();
    return object.back().value;
  }

  std::string read_string() {
    const char* end = at_ + 1;
    while (is_plain_in_string(*end)) ++end;
    if (*end == '"') return {std::exchange(at_, end + 1) + 1, end};
    for (; *end != '"' && *end != '\0'; ++end) end += end[0] == '\\' && end[1] != '\0' ? 1 : 0;
    return decode(*end == '"' ? end + 1 : end).get<std::string>();
  }

  double read_number() {
    const std::string_view spelling = number_spelling(rest());
    const std::optional<double> plain = parse_plain_number(spelling);
    if (!plain) return decode(at_ + spelling.size()).get<double>();
    at_ += spelling.size();
    return *plain;
  }

  /// Has nlohmann::json read the value that ends at `end`.
  nlohmann::json decode(const char* end) {
    nlohmann::json value = nlohmann::json::parse(at_, end, nullptr, /*allow_exceptions=*/false);
    if (value.is_discarded()) fail_syntax();
    at_ = end;
    return value;
  }

  [[noreturn]] void fail_syntax() {
    try {
      std::ignore = nlohmann::json::parse(text_.data(), text_.data() + text_.size());
    } catch (const nlohmann::json::exception& error) {
      fail(describe_syntax_error(error.what(), rest()));
    }
    throw std::logic_error("valid JSON was refused");
  }

  [[noreturn]] void fail(const std::string& message) {
    const Json here = next_token();
    throw Fault({here.line, here.column, path()}, message);
  }

  /// The keys and indices that lead to the value being parsed.
  [[nodiscard]] std::string path() const {
    std::string result;
    for (int depth = 0; depth < depth_; ++depth) {
      const auto& [items, members] = levels_[depth];
      if (!items.empty()) {
        if (depth + 1 < depth_) result += fmt::format("[{}]", items.size() - 1);
      } else if (const std::string& key = members.back().key; !key.empty()) {
        result += (result.empty() ? "" : ".") + text::printable(key);
      }
    }
    return result;
  }

  std::pmr::memory_resource* memory_;
  std::string_view text_;
  const char* at_;  ///< the next letter to be read
  const char* line_start_;
  int line_ = 1;
  std::deque<Level> levels_;  ///< the outermost first; the first `depth_` of them are in use
  int depth_ = 0;
  std::int64_t values_ = 0;
};

}  // namespace

const Json* Json::find(std::string_view key) const {
  const auto* object = std::get_if<Object>(&value);
  if (object == nullptr) return nullptr;
  for (const auto& member : *object) {
    if (text::equal_ignoring_case(member.key, key)) return &member.value;
  }
  return nullptr;
}

bool is_remark(std::string_view key) {
  return text::equal_ignoring_case(key, "description") || text::equal_ignoring_case(key, "$schema");
}

std::string_view number_spelling(std::string_view text) {
  const auto is_part = [](char letter) {
    return is_digit(letter) || letter == '.' || letter == '-' || letter == '+' || letter == 'e' ||
           letter == 'E';
  };
  return {text.begin(), std::ranges::find_if_not(text, is_part)};
}

std::optional<double> parse_plain_number(std::string_view spelling) {
  // JSON is stricter than C++: it allows neither 01, nor .5, nor 1. with no digit after the point.
  const std::string_view size = spelling.substr(spelling.starts_with('-') ? 1 : 0);
  const std::size_t digits = std::ranges::find_if_not(size, is_digit) - size.begin();
  if (digits == 0 || (digits > 1 && size[0] == '0')) return std::nullopt;
  const std::string_view after = size.substr(digits);
  if (after.starts_with('.') && (after.size() == 1 || !is_digit(after[1]))) return std::nullopt;
  // -0 is an integer, and so has no sign.
  return spelling == "-0" ? 0.0 : platform::parse_double(spelling);
}

void blank_extensions(std::string& text) {
  constexpr std::size_t kNone = std::string::npos;
  std::size_t comma = kNone;  // a comma that is trailing if a closing bracket comes next
  char previous = ',';        // the last character outside comments and white space
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '/' && (text[i + 1] == '/' || text[i + 1] == '*')) {
      const bool block = text[i + 1] == '*';
      std::size_t end = text.find(block ? "*/" : "\n", i + 2);
      if (block && end == kNone) return;  // the parser reports it
      end = std::min(block ? end + 2 : end, text.size());
      for (std::size_t k = i; k < end; ++k) text[k] = text[k] == '\n' ? '\n' : ' ';
    }
    const char letter = text[i];
    if (letter == ' ' || letter == '\t' || letter == '\n') continue;
    if ((letter == ']' || letter == '}') && comma != kNone) text[comma] = ' ';
    comma = letter == ',' && previous != '[' && previous != '{' ? i : kNone;
    previous = letter;
    if (letter != '"') continue;
    // Skips the string, with its escaped characters.
    for (++i; i < text.size() && text[i] != '"'; ++i) i += text[i] == '\\' ? 1 : 0;
  }
}

Json parse_json(std::string text, std::pmr::memory_resource* memory) {
  blank_extensions(text);
  if (text::trim(text).empty())
    throw Fault({1, 1}, "the file is empty; `earshot init` writes a scene");
  return Parser(text, memory).parse();
}

}  // namespace earshot::scene
